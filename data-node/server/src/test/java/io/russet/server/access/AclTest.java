package io.russet.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.server.disk.NodeOnDisk;
import io.russet.server.engine.TestClient;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AclTest extends NodeOnDisk {
    /** The SHA-256 digest of "abc", from FIPS 180. */
    private static final String ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

    @BeforeEach
    void startNode() {
        start();
    }

    @Test
    void aUserIsListedAsTheRulesThatMakeIt() {
        client.call("ACL SETUSER u ON >abc ~a* %R~b* %w~c &d +@read -GET +config|get (~e +set)");
        String rules = "on sanitize-payload #" + ABC + " ~a* %R~b* %W~c resetchannels &d -@all +@read -get +config|get"
                + " (~e resetchannels -@all +set)";

        client.call("ACL SETUSER v " + rules);

        assertThat(client.parsed("ACL LIST").items())
                .map(Resp::text)
                .containsExactly(
                        "user default on nopass sanitize-payload ~* &* +@all", "user u " + rules, "user v " + rules);
    }

    @Test
    void rulesMayNameCommandsOfRedisThatAreNotBuilt() {
        String rules = "+@all -eval +script|kill -cluster|reset";

        assertThat(client.call("ACL SETUSER u " + rules, "ACL LIST")).endsWith(rules);
        assertThat(client.call("ACL SETUSER u -script|nothing")).startsWith("-ERR");
    }

    @Test
    void oneBadRuleChangesNothing() {
        client.call("ACL SETUSER u on +get");
        Resp before = client.parsed("ACL LIST");

        assertThat(client.call("ACL SETUSER u off +set +nothing")).startsWith("-ERR Error in ACL SETUSER modifier");
        assertThat(client.call("ACL SETUSER new on (+get")).startsWith("-ERR Unmatched parenthesis");
        assertThat(client.parsed("ACL LIST")).isEqualTo(before);
    }

    @Test
    void oldAndNewPasswordsBothWorkUntilOneIsTakenAway() {
        client.call("ACL SETUSER u on >new #" + ABC);
        TestClient other = node.connect();

        assertThat(other.call("AUTH u abc", "AUTH u new")).isEqualTo("+OK +OK");
        client.call("ACL SETUSER u <abc");
        assertThat(other.call("AUTH u abc")).startsWith("-WRONGPASS");
        client.call("ACL SETUSER u off");
        assertThat(other.call("AUTH u new"))
                .isEqualTo(other.call("AUTH nobody new"))
                .startsWith("-WRONGPASS");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SET mine 1 GET",
                "SET mine 1 IFEQ 2",
                "DELEX mine IFEQ 2",
                "DELIFEQ mine 2",
                "HGETDEL mine FIELDS 1 f",
                "MSETEX 2 mine 1 theirs 2",
                "SORT read STORE mine STORE theirs",
                "SORT read LIMIT 0 1 STORE theirs",
                "GEORADIUS read 0 0 1 m STORE mine STOREDIST theirs",
                "XREAD COUNT 1 STREAMS read theirs 0 0",
                "XREADGROUP GROUP streams streams STREAMS theirs >",
                "PFMERGE mine theirs",
                "BITOP OR mine theirs",
                "BF.ADD theirs x",
                "INCREX theirs",
                "WATCH theirs",
                "MEMORY USAGE theirs"
            })
    void everyKeyOfARequestNeedsItsPermission(String request) {
        assertThat(signedIn("%W~mine ~read +@all").call(request)).isEqualTo("-NOPERM No permissions to access a key");
    }

    @Test
    void sortFollowsPatternsOnlyForAUserWhoMayReadEveryKey() {
        client.call("RPUSH l 1", "SET secret1 x");

        assertThat(signedIn("~l +@all").call("SORT l GET secret*")).contains("denied");
        assertThat(signedIn("%R~* +@all").call("SORT l GET secret*")).isEqualTo("*1 $1 x");
    }

    @Test
    void rulesAreCheckedAgainAtExecAndWhenAWaitEnds() {
        TestClient queuing = signedIn("~* +@all");
        TestClient waiting = signedIn("~* +@all");
        queuing.call("MULTI", "SET k v");
        waiting.send("BLPOP l 0");

        client.call("ACL SETUSER u resetkeys", "RPUSH l x");

        assertThat(queuing.call("EXEC")).startsWith("*1 -NOPERM");
        assertThat(waiting.replies()).startsWith("-NOPERM");
        assertThat(client.call("EXISTS k", "LLEN l")).isEqualTo(":0 :1");
    }

    @Test
    void aChangeClosesOnlyThoseWhoMayNoLongerListen() {
        TestClient kept = signedIn("&a &b &c* +@all");
        TestClient byChannel = signedIn("");
        TestClient byPattern = signedIn("");
        kept.call("SUBSCRIBE a");
        byChannel.call("SUBSCRIBE b");
        byPattern.call("PSUBSCRIBE c*");

        client.call("ACL SETUSER u resetchannels &a &c**");

        assertThat(List.of(kept.closed, byChannel.closed, byPattern.closed)).containsExactly(false, true, true);
    }

    @Test
    void deletingAUserClosesItsClientsAndTheCallerAfterItsReply() {
        TestClient caller = signedIn("~* +@all");
        TestClient other = signedIn("");

        assertThat(caller.call("ACL DELUSER u nobody", "SET k v")).isEqualTo(":1");
        assertThat(List.of(caller.closed, other.closed, client.closed)).containsExactly(true, true, false);
        assertThat(client.call("EXISTS k")).isEqualTo(":0");
    }

    @Test
    void theLogGroupsLikeRefusalsAndTheCountersCanBeReset() {
        TestClient user = signedIn("~a +get +publish");
        user.call("GET b", "SET a 1", "PUBLISH c m", "AUTH nobody x", "GET b");
        client.call("ACL DRYRUN u GET z");

        assertThat(client.parsed("ACL LOG").items())
                .map(entry -> entry.items().subList(0, 10).toString().replace("\"", ""))
                .containsExactly(
                        "[count, 2, reason, key, context, toplevel, object, b, username, u]",
                        "[count, 1, reason, auth, context, toplevel, object, AUTH, username, nobody]",
                        "[count, 1, reason, channel, context, toplevel, object, c, username, u]",
                        "[count, 1, reason, command, context, toplevel, object, set, username, u]");
        node.advanceMs(61_000);
        client.call("CONFIG SET acllog-max-len 1");
        user.call("GET b");
        assertThat(client.call("ACL LOG")).startsWith("*1 *20 $5 count :1 ");
        assertThat(client.info("acl_access_denied_key")).isEqualTo("3");
        assertThat(client.call("CONFIG RESETSTAT", "ACL LOG RESET", "ACL LOG")).isEqualTo("+OK +OK *0");
        assertThat(client.info("acl_access_denied_key")).isEqualTo("0");
    }

    @Test
    void resetSignsAClientOut() {
        TestClient user = signedIn("+@all");
        client.call("ACL SETUSER default off");

        assertThat(user.call("RESET", "PING")).isEqualTo("+RESET -NOAUTH Authentication required.");
        assertThat(client.call("PING")).isEqualTo("+PONG");
    }

    private TestClient signedIn(String rules) {
        assertThat(client.call("ACL SETUSER u on nopass " + rules)).isEqualTo("+OK");
        TestClient user = node.connect();
        assertThat(user.call("AUTH u x")).isEqualTo("+OK");
        return user;
    }
}
