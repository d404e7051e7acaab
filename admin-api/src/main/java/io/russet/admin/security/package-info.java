/** Who may do what, and the record of what they have done. */
@NullMarked
package io.russet.admin.security;

import org.jspecify.annotations.NullMarked;
