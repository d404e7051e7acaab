/** Which nodes there are, and how they stand. */
@NullMarked
package io.russet.admin.survey;

import org.jspecify.annotations.NullMarked;
