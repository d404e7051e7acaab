/** How a service that stands outside the nodes reads its Spring properties. */
@NullMarked
package io.russet.service.settings;

import org.jspecify.annotations.NullMarked;
