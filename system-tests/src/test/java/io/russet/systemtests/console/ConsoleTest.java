package io.russet.systemtests.console;

import static io.russet.systemtests.console.Browser.ENTER;
import static io.russet.systemtests.console.Browser.ESCAPE;
import static io.russet.systemtests.console.Browser.LEFT;
import static io.russet.systemtests.console.Browser.TAB;
import static io.russet.systemtests.console.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.admin.RunningAdmin;
import io.russet.testkit.RussetNode;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The console in Chromium. The tests share one cluster, so those that change it come last. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ConsoleTest {
    @RegisterExtension
    static final Stage STAGE = new Stage();

    private static final int CHANGES_CLUSTER = Order.DEFAULT + 1;
    private static final String MARKUP = "<img src=x onerror=alert(1)>";
    private static final String SECRET = "for-operators-only";

    private static Browser browser;
    private static RussetNode primary;
    private static RussetNode replica;
    private static RussetNode spare;

    @BeforeAll
    static void fill() {
        browser = STAGE.browser;
        primary = STAGE.fleet.nodes.get(0);
        replica = STAGE.fleet.nodes.get(1);
        spare = STAGE.fleet.nodes.get(2);
        call(
                primary,
                "EVAL",
                "#!lua flags=allow-cross-slot-keys\nfor i = 1, 120 do redis.call('SET', 'item:' .. i, ('x'):rep(4000)) end",
                0);
        call(primary, "SET", MARKUP, MARKUP + SECRET);
        call(
                primary,
                "HSET",
                new byte[] {'b', 'i', 'n', 0, (byte) 0xff, '\\', '*', '&', '+', '%'},
                "field",
                new byte[] {1, 'v'});
        browser.open(STAGE.url(""));
    }

    /** The API's refusals are logged too, and the tests provoke some. A file that is missing is an error. */
    @AfterEach
    void theBrowserLogsNoScriptErrorOrPolicyViolation() {
        assertThat(browser.log())
                .filteredOn(entry -> !(entry.path("source").asString().equals("network")
                        && entry.path("message").asString().startsWith(STAGE.url("api/v1/"))))
                .isEmpty();
    }

    @Test
    @Order(1)
    void aWrongPasswordIsRefusedAndTheRightOneLastsOverAReload() {
        browser.fill("user", "admin");
        browser.fill("password", "wrong" + ENTER);
        browser.sees("[role=alert]", "Not signed in");
        assertThat(browser.texts("nav")).isEmpty();

        browser.press(RunningAdmin.PASSWORD + ENTER);
        browser.sees(".account", "admin", "Operator");
        browser.reload();
        browser.click("nav a", "Audit log");
        browser.sees("tr", "wrong password", "401");
    }

    @Test
    void theOverviewShowsRolesLagAndSlots() {
        visit("admin", "");

        browser.sees(".tree > li > .node", "PRIMARY", primary.address(), "122 keys");
        browser.sees(".tree ul > li", "lag 0 B", "REPLICA", replica.address());
        browser.sees(".legend li", primary.address(), "0–16383", "100%");
        assertThat(browser.texts(".slots")).containsExactly("0–16383: " + primary.address());
        browser.sees(".findings li", "Warning", "password");
    }

    @Test
    void theChartsFollowRequests() {
        visit("admin", "");

        eventually(() -> {
            call(primary, "GET", "item:1");
            assertThat(browser.texts(".chart figcaption"))
                    .satisfiesExactly(
                            text -> assertThat(text).matches("Requests per second [1-9].*"),
                            text -> assertThat(text).matches("Mean command latency [\\d.]+ [µm]?s"),
                            text -> assertThat(text).matches("Memory used [\\d.,]+ [KM]iB"),
                            text -> assertThat(text).isEqualTo("Hit rate 100%"));
        });
        assertThat(browser.script("return document.querySelector('.plot .line').getBBox().height")
                        .asDouble())
                .isPositive();
    }

    @Test
    void keysValuesAndClientNamesAreShownAsText() {
        visit("admin", "keys");
        browser.fill("match", "<img*" + ENTER);
        browser.click("td button", MARKUP);
        browser.sees(".key-panel .value", MARKUP + SECRET);
        assertThat(browser.texts("main img")).isEmpty();

        browser.click("nav a", "Hot and big keys");
        eventually(() -> {
            call(primary, "EVAL", "for i = 1, 2000 do redis.call('EXISTS', KEYS[1]) end", 1, MARKUP);
            assertThat(browser.texts("[aria-label='Hot keys'] td")).contains(MARKUP);
        });
        browser.sees(".empty", "Not searched yet");
        browser.click("button", "Find big keys");
        browser.sees("[aria-label='Big keys'] tr", "item:", "string", "KiB");

        visit("admin", "keys?match=bin*");
        browser.click("td button", "bin\\x00\\xff\\\\*&+%");
        browser.sees(".key-panel tr", "field", "\\x01v");

        try (RespClient client = RespClient.connect(primary.port())) {
            client.call("CLIENT", "SETNAME", "<img/src=x>");
            browser.click("nav a", "Clients");
            browser.sees("td", "<img/src=x>");
            assertThat(browser.texts("main img")).isEmpty();
        }
    }

    @Test
    void theKeyBrowserPagesToTheEndAndSaysWhenNothingMatches() {
        visit("admin", "keys?match=item:*");
        browser.sees("[role=status]", "keys so far");
        eventually(() -> {
            browser.click(".browser .row button", "more");
            assertThat(browser.texts("td button")).hasSize(120).doesNotHaveDuplicates();
        });

        browser.fill("match", "absent:*" + ENTER);
        browser.sees(".empty", "No keys match");
    }

    @Test
    void theKeyboardAloneIsEnoughAndPollingLeavesTheFocus() {
        visit("admin", "nodes");
        browser.tabTo("Keys");
        browser.press(ENTER);
        browser.sees("h1", "Keys");
        browser.tabTo("Pattern");
        browser.press("item:7" + ENTER);
        browser.sees("[role=status]", "1 key");
        browser.tabTo("item:7");
        browser.press(ENTER);
        browser.sees(".key-panel .value", "xxxx");
        browser.press(ESCAPE);
        assertThat(browser.focus()).isEqualTo("item:7");

        browser.tabTo("Overview");
        browser.press(ENTER);
        browser.sees(".chart .times", ":");
        browser.tabTo("Memory used");
        browser.press(LEFT);
        browser.sees(".chart:focus .reading", "at ");

        browser.press(TAB + TAB);
        List<String> updated = browser.texts(".card .aside");
        eventually(() -> assertThat(browser.texts(".card .aside")).isNotEqualTo(updated));
        assertThat(browser.focus()).contains(primary.address());
    }

    @Test
    void theDarkThemeIsRemembered() {
        visit("admin", "users");
        String red = "return +getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]";
        assertThat(browser.script(red).asInt()).isGreaterThan(200);

        browser.click("[aria-label*=dark]", "");
        browser.reload();

        browser.sees("tr", "default", "On 3 nodes");
        assertThat(browser.script(red).asInt()).isLessThan(50);
    }

    @Test
    void driftNamesTheNodeThatDiffers() {
        call(spare, "CONFIG", "SET", "maxmemory-policy", "allkeys-lru");
        visit("admin", "config");

        browser.sees("tr", "maxmemory-policy", "allkeys-lru on " + spare.address(), "Drift");
    }

    @Test
    void swaggerUiListsTheOperations() {
        visit("admin", "nodes");
        browser.click("a", "API reference");

        browser.sees(".opblock-summary", "GET", "topology");
        browser.open(STAGE.url(""));
    }

    @Test
    @Order(CHANGES_CLUSTER)
    void aViewerSeesNoValueAndIsOfferedNoChange() {
        visit("vera", "keys?match=<img*");
        browser.click("td button", MARKUP);
        browser.sees(".key-panel", "Values are hidden");
        assertThat(browser.texts("body").get(0)).doesNotContain(SECRET, "Audit log");

        visit("vera", "node?id=" + replica.address());
        browser.sees(".facts", "Replica");
        assertThat(browser.texts(".card button")).containsExactly("Refresh");

        visit("vera", "rebalance");
        browser.sees(".facts", "1 shard, 1 replica each");
        assertThat(browser.texts(".card button")).isEmpty();
    }

    @Test
    @Order(CHANGES_CLUSTER + 1)
    void aFailoverIsPreviewedAndAppearsInTheTimeline() {
        visit("admin", "node?id=" + replica.address());
        browser.sees(".facts", "lag");
        browser.click("button", "Make primary");
        browser.sees("dialog", "From " + primary.address(), "To " + replica.address());
        assertThat(call(replica, "ROLE").items().get(0).text()).isEqualTo("slave");

        browser.click("dialog button", "Fail over");
        browser.sees("dialog .operation", "Succeeded");
        browser.press(ESCAPE);
        browser.click("nav a", "Timeline");
        browser.sees(".timeline li", replica.address() + " is a primary", "Failover");
    }

    @Test
    @Order(CHANGES_CLUSTER + 2)
    void aRebalanceIsPreviewedConfirmedFollowedStoppedAndFinished() {
        visit("admin", "rebalance");
        browser.fill("shards", "2");
        browser.fill("replicas", "0");
        // So slow that it would take minutes.
        browser.fill("rate", "0.001" + ENTER);
        browser.sees(".card", "Preview", "Slots to move 8,192", "8,192 slots 50%");
        assertThat(STAGE.admin.operator.get("cluster").at("/desired/shards").asInt())
                .isEqualTo(1);

        applyPlan();
        browser.sees(".operation", "Running", "of 8,192 slots moved");
        assertThat(progress()).isLessThan(1);
        browser.click(".card button", "Stop");
        browser.click("dialog button", "Stop operation");
        browser.sees("dialog .operation", "Cancelled");
        browser.press(ESCAPE);

        browser.fill("rate", ENTER);
        applyPlan();
        browser.sees(".operation", "Succeeded", "100%");
        assertThat(progress()).isEqualTo(1);
        eventually(
                () -> assertThat(browser.texts(".legend li")).hasSize(2).allMatch(row -> row.contains("8,192 slots")));
    }

    @Test
    @Order(CHANGES_CLUSTER + 3)
    void nodesThatAreDownGiveAlarmsPartialAnswersAndErrors() {
        primary.kill();
        replica.kill();

        visit("admin", "");
        browser.sees(".alarms [role=alert]", "cannot be used");
        browser.sees(".legend li", "Down");
        visit("admin", "users");
        browser.sees(".card .notice", "Partial answer", primary.address(), replica.address());
        visit("admin", "node?id=" + primary.address());
        browser.sees("[role=alert]", "This could not be loaded", "Try again");
        browser.sees("h2", "Down");
    }

    private static void applyPlan() {
        browser.click("button", "Apply this plan");
        browser.click("dialog button", "Start rebalance");
    }

    private static double progress() {
        return browser.script("return document.querySelector('.operation progress').value")
                .asDouble();
    }

    /** Opens a page of the console as that user, signing in only if another or nobody is. */
    private static void visit(String user, String page) {
        browser.open(STAGE.url("#/" + page));
        eventually(() -> assertThat(browser.texts("h1")).isNotEmpty());
        List<String> signedIn = browser.texts(".account bdi");
        if (!signedIn.contains(user)) {
            if (!signedIn.isEmpty()) {
                browser.click("button", "Sign out");
            }
            browser.fill("user", user);
            browser.fill("password", (user.equals("admin") ? RunningAdmin.PASSWORD : "viewing") + ENTER);
            browser.sees(".account", user);
        }
    }

    private static Resp call(RussetNode node, Object... words) {
        try (RespClient client = RespClient.connect(node.port())) {
            Resp reply = client.call(words);
            assertThat(reply.isError()).as(reply.toString()).isFalse();
            return reply;
        }
    }
}
