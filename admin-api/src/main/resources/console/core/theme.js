// Light or dark: as the system has it, until the user chooses.

const STORED = "russet-theme";
const systemDark = matchMedia("(prefers-color-scheme: dark)");

/** Call once, before anything is shown. */
export function applyTheme() {
  const apply = () => setTheme(storage()?.getItem(STORED) ?? (systemDark.matches ? "dark" : "light"));
  systemDark.addEventListener("change", apply);
  apply();
}

/** Changes to the other theme, and remembers it in this browser. */
export function toggleTheme() {
  const theme = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
  setTheme(theme);
  storage()?.setItem(STORED, theme);
}

function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
}

/** A browser may be set to refuse it. */
function storage() {
  try {
    return localStorage;
  } catch {
    return null;
  }
}
