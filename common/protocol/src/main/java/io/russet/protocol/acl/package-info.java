/** Users and their permissions, in the rule language of Redis's ACL. */
@NullMarked
package io.russet.protocol.acl;

import org.jspecify.annotations.NullMarked;
