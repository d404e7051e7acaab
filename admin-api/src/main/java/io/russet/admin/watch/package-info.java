/** What has happened lately: events, and the figures behind the charts. All of it is lost at a restart. */
@NullMarked
package io.russet.admin.watch;

import org.jspecify.annotations.NullMarked;
