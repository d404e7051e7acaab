/** Real Russet servers inside the JVM of a test. Start with {@link RussetNode} or {@link RussetGroup}. */
@NullMarked
package io.russet.testkit;

import org.jspecify.annotations.NullMarked;
