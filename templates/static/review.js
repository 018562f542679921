"use strict";
// The review page works without this. It adds single keys for its buttons, which a checkbox turns off.

const matches = [...document.querySelectorAll("form.match")];
const keys = document.querySelector(".keys");
let isSending = false;

function move(step) {
  const at = matches.indexOf(document.activeElement.closest("form.match"));
  const following = at < 0 ? matches.at(step > 0 ? 0 : -1) : matches[at + step];
  const page = document.querySelector(`.pager a[rel=${step > 0 ? "next" : "prev"}]`);
  (following ?? page)?.focus();
  following?.scrollIntoView({ block: "nearest" });
}

function press(event) {
  const isTyping = event.target.isContentEditable || event.target.matches("input:not([type=checkbox]), textarea, select");
  const isModified = event.ctrlKey || event.metaKey || event.altKey || event.shiftKey;
  if (isTyping || isModified || event.isComposing || !keys.querySelector("input").checked) return;
  const key = event.key.toLowerCase();
  if (key === "j" || key === "k") {
    move(key === "j" ? 1 : -1);
  } else {
    const within = key === "u" ? document.querySelector("#done") : event.target.closest("form.match");
    const control = [...(within?.querySelectorAll("[data-key]") ?? [])].find((one) => one.dataset.key === key);
    // A key that is held down would go on to decide matches that nobody has read.
    if (!control || event.repeat) return;
    control.click();
  }
  event.preventDefault();
}

function addKeys() {
  const box = keys.querySelector("input");
  try {
    box.checked = localStorage.getItem("review-keys") !== "off";
    box.addEventListener("change", () => localStorage.setItem("review-keys", box.checked ? "on" : "off"));
  } catch {
    // Where the browser keeps nothing, the choice lasts for this page.
  }
  keys.hidden = false;
  document.querySelectorAll("[data-key]").forEach((one) => one.setAttribute("aria-keyshortcuts", one.dataset.key));
  document.addEventListener("keydown", press);
}

// A second press before the next page comes would be refused as stale, and hide the outcome of the first.
for (const match of matches) {
  match.addEventListener("submit", (event) => {
    if (isSending) event.preventDefault();
    isSending = true;
  });
}
addEventListener("pageshow", () => (isSending = false));
if (keys) addKeys();
