// Uses the page as a person would, and leaves a verdict in an output element.
(async () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const one = (selector) => document.querySelector(selector);
  const firsts = () => all("tbody td:first-child").map((cell) => cell.textContent);
  const link = (text) => all("a").find((it) => it.textContent.startsWith(text));
  const moved = (act) => new Promise((done) => (addEventListener("hashchange", done, { once: true }), act()));
  const follow = (target) => moved(() => target.click());
  const press = (key) => document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  const type = (text) => Object.assign(one("#filter"), { value: text }).dispatchEvent(new Event("input"));
  const inSight = (it) => it.getBoundingClientRect().top > 0 && it.getBoundingClientRect().bottom < innerHeight;
  const same = (what, found, wanted) => {
    if (JSON.stringify(found) !== JSON.stringify(wanted)) throw new Error(`${what}: ${JSON.stringify(found)}`);
  };
  const errors = [];
  addEventListener("error", (event) => errors.push(event.message));

  async function tables() {
    same("the module that allocates most is first", firsts(), ["stock", "shop", "many"]);
    same("a file name is text", all("tbody td")[1].textContent, `${given.folder}/stock.m`);
    await follow(all("th a")[0]);
    same("sorted by name", firsts(), ["many", "shop", "stock"]);
    await follow(all("th a")[0]);
    same("and reversed", firsts(), ["stock", "shop", "many"]);

    await moved(() => press("2"));
    same("one page of rows", firsts().length, 200);
    one("#more").click();
    one("#more").click();
    same("all rows", [firsts().length, one("#more").hidden], [456, true]);
    press("/");
    same("the filter has the focus", document.activeElement.id, "filter");
    type("STOCK pred");
    same("filtered", firsts(), ["stock.add/3", "stock.restock/3", "stock.bump/3"]);
    type("<b>");
    same("no match", [firsts(), one(".listing").textContent.includes("Nothing matches")], [[], true]);
    type("f44");
    press("Enter");
    press("j");
    same("the keys go down the rows", document.activeElement.textContent, "many.f440/1");
    await follow(document.activeElement);
    same("a far line is scrolled to", [one(".here").id, inSight(one(".here"))], ["L883", true]);
    await moved(() => history.back());
    same("back to the filter and the row", [one("#filter").value, document.activeElement.textContent], ["f44", "many.f440/1"]);
  }

  async function source() {
    await follow(link("Misses"));
    same("ranked by words", all("tbody tr").map((row) => [row.cells[0].textContent, row.cells[3].textContent]), [["shop.m:16", "250"], ["shop.m:20", "100"]]);
    await follow(link("shop.m:16"));
    same("a comment is text", one("#L16").textContent.endsWith(given.comment), true);
    same("the mark is on the call", one("#L16 .mark.miss").textContent, "restock");
    same("the reason", one("#detail h2").textContent.includes("may share with Before"), true);
    same("its steps", all("#detail mark").map((it) => it.textContent), ["Before", "Stock", "Before", "Item0"]);
    same("which the source shows", all(".step").map((it) => it.id), ["L15", "L17"]);
    press("n");
    same("the next miss", one(".here").id, "L20");
    press("k");
    same("the previous site", one(".here").id, "L19");
    press("p");
    await moved(() => press("c"));
    same("the callee", [one(".file h2").firstChild.data, one("#detail h2").textContent], [`${given.folder}/stock.m`, "pred restock/3"]);
    same("and its callers", all("#detail ul:last-child .badge").map((it) => it.textContent), ["in part", "always"]);
    await follow(one("#L29 .mark"));
    same("a click shows a reuse", one("#detail").textContent.includes("the caller is done with the top cell of Item0"), true);
    await moved(() => history.go(-2));
    same("back to the miss", one(".here").id, "L16");
    await moved(() => (location.hash = new URLSearchParams({ file: `${given.folder}/shop.m`, line: 20 })));
    await follow(one("#callee"));
    same("a library callee has its source", one(".here").textContent.includes("sort("), true);
    await moved(() => (location.hash = "file=absent&view=constructor&sort=__proto__"));
    same("a stale link shows the modules", firsts().length, 3);
  }

  function theme() {
    const colour = () => getComputedStyle(document.body).backgroundColor;
    const before = colour();
    press("t");
    same("light and dark", [before, colour()].sort(), ["rgb(20, 24, 29)", "rgb(255, 255, 255)"]);
  }

  let verdict = "all is well";
  try {
    await tables();
    await source();
    theme();
    same("nothing was read as markup", [window.hacked, all("img").length, errors], [undefined, 0, []]);
  } catch (error) {
    verdict = String(error);
  }
  document.body.replaceChildren(Object.assign(document.createElement("output"), { textContent: verdict }));
})();
