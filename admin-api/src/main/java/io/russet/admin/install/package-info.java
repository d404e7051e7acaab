/** Short programs that Compose and Helm run beside the services. */
@NullMarked
package io.russet.admin.install;

import org.jspecify.annotations.NullMarked;
