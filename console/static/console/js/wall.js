// Nobody scrolls a wall display, so a list that is longer than the screen scrolls automatically.
const SCROLL_INTERVAL_MS = 15_000;

setInterval(() => {
  const list = document.querySelector("[data-turns]");
  const isAtEnd = list.scrollTop + list.clientHeight >= list.scrollHeight - 1;
  list.scrollTo({ top: isAtEnd ? 0 : list.scrollTop + list.clientHeight * 0.8 });
}, SCROLL_INTERVAL_MS);
