/** What all REST routes share: sign-in, the checks of their input, and errors as RFC 9457 problems. */
@NullMarked
package io.russet.service.api;

import org.jspecify.annotations.NullMarked;
