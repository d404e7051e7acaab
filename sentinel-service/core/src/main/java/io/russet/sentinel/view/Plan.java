package io.russet.sentinel.view;

/**
 * What a handover would do now.
 *
 * @param choice why that replica would win
 */
public record Plan(String group, String from, String to, String choice) {}
