// Runs before the page is drawn, so that a dark screen never flashes white.
{
  const root = document.documentElement;
  try {
    root.dataset.theme ??= localStorage.getItem("macs-theme") ?? "";
  } catch {
    // Local storage is disabled, so the system's theme applies.
  }
  document.addEventListener("click", ({ target }) => {
    if (!target.closest("[data-switch-theme]")) return;
    const systemIsDark = matchMedia("(prefers-color-scheme: dark)").matches;
    const isDark = root.dataset.theme ? root.dataset.theme === "dark" : systemIsDark;
    root.dataset.theme = isDark ? "light" : "dark";
    localStorage.setItem("macs-theme", root.dataset.theme);
  });
}
