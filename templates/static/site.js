"use strict";
// Every page works without this. It adds suggestions, copy buttons, and keys for the query page.

function addSuggestions(input, number) {
  const list = document.createElement("ul");
  Object.assign(list, { id: `suggestions-${number}`, className: "suggestions", role: "listbox", hidden: true });
  list.setAttribute("aria-label", "Suggestions");
  input.after(list);
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  let found = [], active = -1, timer, request;

  function show(suggestions) {
    found = suggestions;
    list.replaceChildren(...found.map(option));
    list.hidden = !found.length;
    input.setAttribute("aria-expanded", String(!list.hidden));
    activate(-1);
  }

  function option(suggestion, position) {
    const item = document.createElement("li"), detail = document.createElement("small");
    Object.assign(item, { id: `${list.id}-${position}`, role: "option", textContent: suggestion.label });
    detail.textContent = suggestion.variant ? `Variant: ${suggestion.variant}` : suggestion.brief;
    item.append(detail);
    item.addEventListener("mousedown", (event) => event.preventDefault());
    item.addEventListener("click", () => location.assign(suggestion.url));
    return item;
  }

  function activate(position) {
    active = position;
    [...list.children].forEach((item, index) => item.setAttribute("aria-selected", String(index === active)));
    if (active < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", list.children[active].id);
  }

  function cancel() {
    clearTimeout(timer);
    request?.abort();
  }

  async function ask() {
    request = new AbortController();
    const query = new URLSearchParams(new FormData(input.form));
    try {
      const answer = await fetch(`${input.dataset.suggestions}?${query}`, { signal: request.signal });
      show(answer.ok ? await answer.json() : []);
    } catch (error) {
      if (error.name !== "AbortError") show([]);
    }
  }

  input.addEventListener("input", () => {
    cancel();
    activate(-1);
    if (input.value.trim()) timer = setTimeout(ask, 120);
    else show([]);
  });
  input.addEventListener("blur", () => {
    cancel();
    show([]);
  });
  input.addEventListener("keydown", (event) => {
    if (event.isComposing || !found.length) return;
    if (event.key === "ArrowDown") activate((active + 1) % found.length);
    else if (event.key === "ArrowUp") activate(active < 1 ? found.length - 1 : active - 1);
    else if (event.key === "Enter" && active >= 0) location.assign(found[active].url);
    else if (event.key === "Escape") show([]);
    else return;
    event.preventDefault();
  });
  show([]);
}

async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // Browsers offer the clipboard only over HTTPS and on localhost.
  const holder = Object.assign(document.createElement("textarea"), { value: text, className: "unseen" });
  document.body.append(holder);
  holder.select();
  document.execCommand("copy");
  holder.remove();
}

function addCopying(button) {
  const words = button.textContent;
  button.hidden = false;
  button.setAttribute("aria-live", "polite");
  button.addEventListener("click", async () => {
    button.textContent = await copy(button.dataset.copy).then(() => "Copied", () => "Not copied");
    button.focus();
    setTimeout(() => (button.textContent = words), 1500);
  });
}

function addQueryKeys(editor) {
  editor.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) editor.form.requestSubmit();
  });
  // A long query does not fit in an address.
  editor.form.addEventListener("submit", () => (editor.form.method = editor.value.length > 2000 ? "post" : "get"));
  if (editor.dataset.errorLine) {
    const lines = editor.value.split("\n").slice(0, Number(editor.dataset.errorLine));
    const end = lines.join("\n").length;
    editor.setSelectionRange(end - lines.at(-1).length, end);
  }
}

document.querySelectorAll("[data-suggestions]").forEach(addSuggestions);
document.querySelectorAll("[data-copy]").forEach(addCopying);
document.querySelectorAll("textarea#query").forEach(addQueryKeys);
