// Show where a number comes from when it is clicked. The page holds its data in #review-data.
(() => {
  const { words, sources } = JSON.parse(document.getElementById("review-data").textContent);
  const dialog = document.getElementById("trace");

  const element = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });

  function trace(number) {
    const { key, value, unit, old } = number.dataset;
    const from = sources[number.dataset.sources] ?? {};
    const rows = [
      [words.value, [`${value} ${unit}`.trim()]],
      [words.earlier, old ? [old] : []],
      [words.reads, from.results ?? []],
      [words.step, from.steps ?? []],
      [words.files, from.files ?? []],
      [words.parameters, Object.entries(from.parameters ?? {}).map((pair) => pair.join(" = "))],
    ].filter(([, values]) => values.length);
    dialog.querySelector("#trace-key").textContent = key ?? words.derived;
    dialog.querySelector("dl").replaceChildren(
      ...rows.flatMap(([name, values]) => [element("dt", name), ...values.map((text) => element("dd", text))]),
    );
    dialog.showModal();
  }

  for (const number of document.querySelectorAll("main .result")) {
    Object.assign(number, { tabIndex: 0, role: "button", ariaHasPopup: "dialog" });
    number.addEventListener("click", () => trace(number));
    number.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === " ") {
        event.preventDefault();
        trace(number);
      }
    });
  }
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());

  // Without room beside the text, the indexes start folded, and fold again once used.
  const narrow = matchMedia("(max-width: 60rem)");
  const fold = () => narrow.matches && document.querySelectorAll("nav details").forEach((index) => (index.open = false));
  fold();
  document.querySelector("nav").addEventListener("click", (event) => event.target.closest("a") && fold());
})();
