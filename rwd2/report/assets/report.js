"use strict";

// Without this script the page is still whole: only the filters and the copy buttons are missing.
document.body.classList.add("scripted");

async function toClipboard(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page served over plain HTTP has no clipboard object.
    const write = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", write);
    const done = document.execCommand("copy");
    document.removeEventListener("copy", write);
    return done;
  }
}

async function copy(button, text) {
  const outcome = (await toClipboard(text)) ? "Copied" : "Failed";
  button.dataset.words ??= button.textContent;
  button.textContent = document.getElementById("announcement").textContent = outcome;
  setTimeout(() => {
    button.textContent = button.dataset.words;
    document.getElementById("announcement").textContent = "";
  }, 1500);
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("button.copy");
  if (button) copy(button, button.previousElementSibling.textContent);
});

function setUpFilters(form) {
  const cards = [...document.getElementById("pivot-cards").children];
  const selects = [...form.querySelectorAll("select")];
  const copyShown = document.getElementById("copy-shown");
  const shown = () => cards.filter((card) => !card.hidden);

  function apply() {
    const chosen = selects.filter((select) => select.value);
    for (const card of cards) {
      card.hidden = !chosen.every((select) => card.dataset[select.name].split(" ").includes(select.value));
    }
    document.getElementById("shown").textContent = `${shown().length} of ${cards.length} shown`;
    copyShown.disabled = shown().length === 0;
  }

  function showOnly(localClass) {
    for (const select of selects) select.value = select.name === "class" ? localClass : "";
    apply();
  }

  form.addEventListener("change", apply);
  form.addEventListener("reset", (event) => {
    event.preventDefault();
    showOnly("");
  });
  copyShown.addEventListener("click", () => {
    copy(copyShown, shown().map((card) => card.querySelector(".graph6 code").textContent + "\n").join(""));
  });
  for (const link of document.querySelectorAll("a[data-class]")) {
    link.addEventListener("click", () => showOnly(link.dataset.class));
  }
  window.addEventListener("pageshow", apply); // a browser may restore the choices
  form.hidden = false;
  apply();
}

const filters = document.getElementById("filters");
if (filters) setUpFilters(filters);
