package io.russet.systemtests.console;

import io.russet.systemtests.admin.RunningAdmin;
import io.russet.systemtests.reshard.Fleet;
import io.russet.systemtests.support.Installed;
import io.russet.testkit.RussetNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** For a whole class: a cluster of one primary, its replica and one spare, with its coordinator, admin API and a browser. */
final class Stage implements BeforeAllCallback, AfterAllCallback {
    final Fleet fleet = new Fleet();
    RunningAdmin admin;
    Browser browser;

    @Override
    public void beforeAll(ExtensionContext context) throws Exception {
        Path chromium = Installed.program("chromium", "chromium");
        Path chromedriver = Installed.program("chromedriver", "chromium-driver");
        FutureTask<Browser> launch = new FutureTask<>(() -> new Browser(chromium, chromedriver));
        new Thread(launch, "browser-launch").start();
        try {
            int coordinator = fleet.add(3, "repl-diskless-sync-delay 0").start().port();
            String nodes = fleet.nodes.stream().map(RussetNode::address).collect(Collectors.joining(","));
            admin = new RunningAdmin("nodes=" + nodes, "coordinators=127.0.0.1:" + coordinator);
            // The first description of the API takes seconds to make, which pass while the cluster forms.
            admin.operator
                    .http()
                    .sendAsync(admin.operator.request("/v3/api-docs").build(), HttpResponse.BodyHandlers.discarding());
            fleet.reach("{'shards':1,'replicasPerShard':1}");
        } finally {
            browser = launch.get();
        }
    }

    @Override
    public void afterAll(ExtensionContext context) throws IOException {
        try {
            if (browser != null) {
                browser.close();
            }
        } finally {
            if (admin != null) {
                admin.close();
            }
            fleet.afterEach(context);
        }
    }

    String url(String path) {
        return "http://127.0.0.1:" + admin.port + "/" + path;
    }
}
