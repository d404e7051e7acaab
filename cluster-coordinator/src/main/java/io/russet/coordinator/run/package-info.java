/** Carries out operations on the member that leads, and starts repairs. */
@NullMarked
package io.russet.coordinator.run;

import org.jspecify.annotations.NullMarked;
