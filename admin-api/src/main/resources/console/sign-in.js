import { signIn } from "./core/api.js";
import { h, patch } from "./core/dom.js";
import { button, field, form, notice } from "./parts/basics.js";

/**
 * @param {() => void} onSignedIn
 * @param {string} reason why the form is shown, or empty
 */
export function showSignIn(onSignedIn, reason) {
  const user = h("input", { name: "user", autocomplete: "username", autocapitalize: "none", required: true });
  const password = h("input", { name: "password", type: "password", autocomplete: "current-password", required: true });
  const token = h("input", {
    name: "token",
    type: "password",
    autocomplete: "off",
    required: true,
    pattern: "\\s*[!-~]+\\s*",
  });
  const fields = h("div.stack");
  const message = h("div.feed", {}, reason && notice("warning", reason));
  const other = button("", () => offer(!token.isConnected), { class: "link" });

  function offer(byToken) {
    fields.replaceChildren(
      ...(byToken ? [field("OIDC access token", token)] : [field("User", user), field("Password", password)]),
    );
    other.textContent = byToken ? "Use a password instead" : "Use a token instead";
    (byToken ? token : user).focus();
  }

  async function submit() {
    const secret = token.isConnected ? token : password;
    patch(message);
    try {
      await signIn(secret === token ? { token: token.value.trim() } : { user: user.value, password: password.value });
    } catch (problem) {
      patch(message, notice("bad", "Not signed in.", problem.message));
      secret.value = "";
      secret.focus();
      return;
    }
    onSignedIn();
  }

  document.title = "Sign in · Russet";
  document.body.replaceChildren(
    h(
      "main.sign-in",
      {},
      h("img", { src: "console/icon.svg", alt: "", width: 48, height: 48 }),
      h("h1", {}, "Sign in to Russet"),
      form("form.card.stack", submit, message, fields, h("button.primary", {}, "Sign in"), other),
    ),
  );
  offer(false);
}
