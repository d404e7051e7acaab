package io.russet.sentinel.view;

/**
 * Something that a Sentinel saw or did.
 *
 * @param sequence rises by one with each event that is kept
 * @param type the channel that it was published on, such as {@code +sdown}
 * @param group empty if it is about none
 * @param why the cause in words, or empty
 */
public record Event(long sequence, long unixMs, String type, String group, String message, String why) {}
