/** What a Sentinel knows, as values that any thread may keep. Text is decoded, and holds no password. */
@NullMarked
package io.russet.sentinel.view;

import org.jspecify.annotations.NullMarked;
