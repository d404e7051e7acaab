// The frame around the pages: navigation, health, account. It shows the page that the address names.
import { currentSession, signOut } from "./core/api.js";
import { h, patch } from "./core/dom.js";
import { clock, plural, words } from "./core/format.js";
import { startLive, watchLive } from "./core/live.js";
import { toggleTheme } from "./core/theme.js";
import { badge, button, empty, muted, notice, partialNotice } from "./parts/basics.js";
import { icon } from "./parts/icons.js";
import { ROUTES } from "./routes.js";

const NOT_FOUND = {
  title: "Not found",
  page: () => empty("search", "There is no such page", h("a", { href: "#/" }, "Go to the overview")),
};

/** @param {AbortSignal} signal aborts when the session ends */
export function showShell(signal) {
  const nav = h("nav", { "aria-label": "Pages" });
  const title = h("h1", { tabindex: -1 });
  const health = h("div.row.grow");
  const trouble = h("div.feed");
  const content = h("div.stack");
  let visit;

  function navigate() {
    visit?.abort();
    visit = new AbortController();
    const { path, query } = address();
    const route = ROUTES.find((each) => each.path === path) ?? NOT_FOUND;
    title.textContent = route.title;
    document.title = `${route.title} · Russet`;
    content.replaceChildren(h("div.stack", {}, route.page(visit.signal, query)));
    watchLive(visit.signal, (live) => {
      patch(nav, navigation(route.under ?? route.path, live.topology));
      patch(health, healthOf(live));
      patch(trouble, troubleOf(live));
    });
    window.scrollTo(0, 0);
  }

  document.body.replaceChildren(
    button("Skip to the page", () => title.focus(), { class: "skip" }),
    h(
      "aside.sidebar",
      {},
      h("a.brand", { href: "#/" }, h("img", { src: "console/icon.svg", alt: "", width: 28, height: 28 }), "Russet"),
      nav,
      h("a.item", { href: "swagger-ui/index.html" }, icon("code"), "API reference"),
    ),
    h("main.page", {}, h("header.top", {}, title, health, account()), trouble, content),
  );
  startLive(signal);
  navigate();
  const onHashChange = () => {
    navigate();
    title.focus();
  };
  window.addEventListener("hashchange", onHashChange, { signal });
  signal.addEventListener("abort", () => visit.abort());
}

function address() {
  const [, path, query] = location.hash.match(/^#?\/?([^?]*)\??(.*)$/);
  return { path, query: new URLSearchParams(query) };
}

function navigation(current, topology) {
  const listed = ROUTES.filter((route) => route.section && (route.listed?.(topology) ?? true));
  return listed.map((route, index) => [
    route.section !== listed[index - 1]?.section && h("p", {}, route.section),
    h(
      "a.item",
      { href: `#/${route.path}`, "data-key": route.path, "aria-current": route.path === current && "page" },
      icon(route.icon),
      route.title,
    ),
  ]);
}

function healthOf({ topology, problem }) {
  if (problem) return badge("bad", "Not connected");
  if (!topology) return null;
  const { findings, nodes, mode } = topology;
  const critical = findings.filter((finding) => finding.severity === "CRITICAL").length;
  const verdict =
    critical > 0
      ? badge("bad", plural(critical, "critical finding"))
      : findings.length > 0
        ? badge("warning", plural(findings.length, "warning"))
        : badge("good", "Healthy");
  const up = nodes.filter((node) => node.up).length;
  return [
    h("a.verdict", { href: "#/diagnosis" }, verdict),
    muted(`${words(mode)} · ${up} of ${plural(nodes.length, "node")} up`),
  ];
}

function troubleOf({ topology, problem }) {
  if (!problem) return topology && partialNotice(topology);
  const title = topology ? `The topology is as of ${clock(topology.time)}.` : "The topology could not be loaded.";
  return notice("bad", title, problem.message, " The console keeps trying.");
}

function account() {
  const { user, role } = currentSession();
  const failure = h("span", { role: "alert" });
  const leave = () => signOut().catch((problem) => patch(failure, badge("bad", `Still signed in. ${problem.message}`)));
  return h(
    "div.row.account",
    {},
    failure,
    h("bdi", {}, user),
    badge("plain", words(role)),
    button(icon("moon"), toggleTheme, {
      class: "square",
      "aria-label": "Switch between light and dark",
      title: "Light or dark",
    }),
    button("Sign out", leave),
  );
}
