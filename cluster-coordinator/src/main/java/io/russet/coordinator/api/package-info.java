/** The REST routes. */
@NullMarked
package io.russet.coordinator.api;

import org.jspecify.annotations.NullMarked;
