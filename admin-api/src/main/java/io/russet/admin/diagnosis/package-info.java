/** What is wrong with a deployment, and what to do about it. No I/O. */
@NullMarked
package io.russet.admin.diagnosis;

import org.jspecify.annotations.NullMarked;
