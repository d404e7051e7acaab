/** The services that the admin API finds, and its calls to Sentinels and coordinators. */
@NullMarked
package io.russet.admin.peers;

import org.jspecify.annotations.NullMarked;
