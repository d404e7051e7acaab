/** What all types of value share: their layouts, and the place in a key where they live. */
@NullMarked
package io.russet.storage.value;

import org.jspecify.annotations.NullMarked;
