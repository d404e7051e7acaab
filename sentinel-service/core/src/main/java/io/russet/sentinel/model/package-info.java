/** The values that Sentinels save and exchange. Text is binary, one char for each byte. */
@NullMarked
package io.russet.sentinel.model;

import org.jspecify.annotations.NullMarked;
