// Shows the sign-in form or the console, whichever the session allows.
import { onSessionEnd, resumeSession } from "./core/api.js";
import { applyTheme } from "./core/theme.js";
import { showShell } from "./shell.js";
import { showSignIn } from "./sign-in.js";

let signedIn = new AbortController();

function enter() {
  signedIn = new AbortController();
  showShell(signedIn.signal);
}

applyTheme();
onSessionEnd((reason) => {
  signedIn.abort();
  document.querySelector("dialog")?.close();
  showSignIn(enter, reason);
});
resumeSession().then(enter, (problem) => showSignIn(enter, problem.status === 401 ? "" : problem.message));
