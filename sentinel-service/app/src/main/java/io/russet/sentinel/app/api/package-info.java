/** A Sentinel's REST routes, and who may use them. */
@NullMarked
package io.russet.sentinel.app.api;

import org.jspecify.annotations.NullMarked;
