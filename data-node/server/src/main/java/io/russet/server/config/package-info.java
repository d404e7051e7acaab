/** The node's directives, each declared once in the class for its topic, and their current values. */
@NullMarked
package io.russet.server.config;

import org.jspecify.annotations.NullMarked;
