/** The routes about one node. They lie under the property {@code russet.node-path}. */
@NullMarked
package io.russet.nodeapi.routes;

import org.jspecify.annotations.NullMarked;
