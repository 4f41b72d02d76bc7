// A file's marked source, and beside it the detail of the chosen site or procedure.

/** The browser lays out only the chunks of lines that are in sight. */
const CHUNK = 100;
const MAX_CALLERS = 50;
const MAX_WORST = 5;

const linesOf = (file) => (file.lines ??= file.text?.replace(/\r?\n$/, "").split(/\r?\n/) ?? []);
const tone = (sites) => (sites.some(isMiss) ? "miss" : sites.every(isReuse) ? "reuse" : "new");

/** The words that a line allocates: in the run, or else by the estimate. */
const cost = (file, line) => (data.run ? file.words[line]?.words_allocated : file.estimates[line]);

const highestCost = once(() =>
  namedFiles()
    .flatMap((file) => Object.keys(data.run ? file.words : file.estimates).map((line) => cost(file, line)))
    .reduce((most, words) => Math.max(most, words), 0),
);

/** From 1 to 4 for a line that allocates, and otherwise 0. Each level down has a tenth of the words. */
function heat(file, line) {
  const words = cost(file, line);
  if (data.run ? !words : words === undefined) return 0;
  return 1 + [1000, 100, 10].filter((factor) => words > 0 && words * factor > highestCost()).length;
}

function legend() {
  const swatch = (level) => h("span", { class: `swatch heat${level}` });
  return h("p", { class: "legend" },
    h("span", { class: "mark reuse" }, "reuses a cell"), h("span", { class: "mark miss" }, "misses one"),
    h("span", { class: "mark new" }, "allocates, with no cell to spare"),
    h("span", null, [1, 2, 3, 4].map(swatch), data.run ? " words allocated in the run" : " words allocated, by estimate",
      ", tenfold at each step"));
}

function badge(site) {
  const reuse = site.conditional ? "conditional" : "always";
  const label = site.silenced ? "silenced" : ({ missed: "missed", partial: "in part", allocated: "allocates" }[site.kind] ?? reuse);
  return h("span", { class: `badge ${tone([site])}` }, label);
}

/** Plain text, with any comment dimmed. */
function unmarked(text) {
  const code = /^(?:[^%"']|0'.|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')*?(?=%)/;
  const start = text.length < 1000 && text.includes("%") && code.exec(text)?.[0].length;
  return Number.isFinite(start) ? [text.slice(0, start), h("span", { class: "dim" }, text.slice(start))] : text;
}

/** A line's text with a link on each site. Columns count characters, not UTF-16 units. */
function marked(text, here) {
  const [characters, parts] = [Array.from(text), []];
  const groups = [...grouped(here.filter((site) => site.column > 0), (site) => site.column)];
  let done = 0;
  groups.forEach(([column, group], at) => {
    const name = () => /^\w*/.exec(characters.slice(column - 1, column + 79).join(""))[0].length || 1;
    const end = Math.min(column - 1 + (group[0].length ?? name()), (groups[at + 1]?.[0] ?? Infinity) - 1);
    const site = group.find(isMiss) ?? group[0];
    const attributes = { class: `mark ${tone(group)}`, href: siteAddress(site), title: site.text };
    parts.push(characters.slice(done, column - 1).join(""));
    parts.push(h("a", attributes, characters.slice(column - 1, end).join("")));
    done = end;
  });
  return [parts, unmarked(characters.slice(done).join(""))];
}

function sourcePane(file) {
  const lines = linesOf(file);
  const sitesAt = grouped(file.sites, (site) => site.line);
  const declared = new Set(file.procs.map((proc) => proc.line));
  const line = (text, number) => {
    const [here, words] = [sitesAt.get(number), file.words[number]];
    const level = heat(file, number);
    const style = ["line", here && tone(here), declared.has(number) && "declares", level && `heat${level}`].filter(Boolean).join(" ");
    const title = words && `${figure(words.words_allocated)} words allocated, ${figure(words.words_reused)} reused`;
    const href = here ? siteAddress(here[0]) : declared.has(number) ? lineAddress(file, number) : null;
    return h("div", { class: style, id: `L${number}` },
      data.run && h("span", { class: "words", title: title ?? null }, words && figure(words.words_allocated)),
      h(href ? "a" : "span", { class: "gutter", href }, number),
      here ? marked(text, here) : unmarked(text));
  };
  const pane = h("div", { id: "source", class: "code", tabindex: 0 });
  for (let first = 0; first < lines.length; first += CHUNK) {
    const chunk = lines.slice(first, first + CHUNK);
    const width = 24 + Math.max(...chunk.map((text) => text.replace(/[\t\u1100-\uffff]/g, "12345678").length));
    const style = `height: calc(${chunk.length} * var(--line)); width: ${width}ch`;
    pane.append(h("div", { class: "chunk", style }, chunk.map((text, at) => line(text, first + at + 1))));
  }
  if (!lines.length) pane.append(h("p", { class: "dim" }, " The source of this file was not read."));
  const { constructions, direct, indirect, missed } = tally(file.procs);
  const counts = `${direct} of ${counted(constructions, "construction")} in place, ${indirect} indirect, ${missed} missed`;
  const about = h("span", { class: "dim" }, file.procs.length ? counts : "imported, so its own sites are not marked");
  return h("section", { class: "file" }, h("h2", null, file.name, about), legend(), pane);
}

const section = (title, tag, items) =>
  items.length > 0 && [h("h3", null, title), h(tag, null, items.map((item) => h("li", null, item)))];

function siteLink(site, text = `line ${site.line}`) {
  return [badge(site), h("a", { href: siteAddress(site) }, text), ": ", site.text];
}

function step([number, line, column, length, text], from) {
  const file = files[number];
  const characters = Array.from(linesOf(file)[line - 1] ?? "");
  const part = (start, end) => characters.slice(start, end).join("");
  const start = Math.max(column - 1, 0);
  const href = file === from.file ? `${siteAddress(from)}&show=${line}` : lineAddress(file, line);
  return [
    text, " ", h("a", { href }, `(${file === from.file ? "line " : `${shortName(file)}:`}${line})`),
    characters.length > 0 && h("code", { class: "code" },
      part(Math.max(0, start - 80), start).trimStart(),
      h("mark", null, part(start, start + length)), part(start + length, start + length + 80)),
  ];
}

function siteDetail(site) {
  const { proc, callee, words } = site;
  const others = site.file.sites.filter((other) => other.line === site.line && other !== site);
  const who = callee ? "the constructions that this call could let build in place" : "this line";
  return [
    h("h2", null, badge(site), site.text),
    h("p", null, `Line ${site.line}, in `, h("a", { href: lineAddress(proc.file, proc.line) }, `${proc.kind} ${proc.title}`), "."),
    callee && h("p", null, h("a", { id: "callee", href: lineAddress(callee.file, callee.line) }, "Go to the callee")),
    words && h("p", null, `In the run, ${who} allocated ${counted(words.words_allocated, "word")}.`),
    section(isReuse(site) && !isMiss(site) ? "How" : "Why", "ol", (site.steps ?? []).map((it) => step(it, site))),
    section("What would help", "ul", site.help ?? []),
    section(site.conditional ? "Only if" : "More if", "ul", site.conditions ?? []),
    section("Notes", "ul", site.notes ?? []),
    section("Also on this line", "ul", others.map((other) => siteLink(other, other.proc.title))),
  ];
}

function procDetail(proc) {
  const nothing = proc.status === "foreign" ? "It has no Mercury code." : "It has nothing to reuse.";
  return [
    h("h2", null, `${proc.kind} ${proc.title}`),
    proc.reason ? h("p", null, `It could not be analysed: ${proc.reason}.`) : !proc.sites.length && h("p", null, nothing),
    proc.widened && h("p", null, "Its sharing was coarsened to save time."),
    section("Sites", "ul", [...proc.sites].sort(byPlace).map((site) => siteLink(site))),
    section("Conditions", "ul", proc.conditions),
    proc.modes.length > 0 && h("p", null, "It then works as ", h("code", null, `${proc.name}(${proc.modes.join(", ")})`), "."),
  ];
}

/** What is declared at the line and who calls it, or else the procedures of the file. */
function lineDetail(file, line) {
  const declared = file.procs.filter((proc) => proc.line === line);
  const calls = sites.filter(({ callee }) => callee?.file === file && callee.line === line);
  calls.sort((a, b) => isMiss(b) - isMiss(a));
  const callers = calls.slice(0, MAX_CALLERS).map((site) => siteLink(site, `${site.proc.module}.${site.proc.title}`));
  if (calls.length > MAX_CALLERS) callers.push(`and ${calls.length - MAX_CALLERS} more`);
  if (declared.length || calls.length) return [declared.map(procDetail), section("Calls of it", "ul", callers)];
  const worst = file.sites.filter(isMiss).sort((a, b) => a.cause - b.cause).slice(0, MAX_WORST);
  const busy = file.procs.filter((proc) => proc.sites.length || proc.reason).map((proc) => {
    const misses = proc.sites.filter(isMiss).length;
    const about = proc.reason ? "opaque" : misses > 0 && `${misses} missed`;
    return [h("a", { href: lineAddress(file, proc.line) }, proc.title), " ", about && h("span", { class: "badge miss" }, about)];
  });
  return [
    h("p", { class: "dim" }, busy.length ? "Choose a marked site in the source to see why." : "This file has no marked site."),
    section("Most worth fixing", "ol", worst.map((site) => siteLink(site))),
    section("Procedures", "ul", busy),
  ];
}

/** Gives the keys of the view. */
function showSource(file, now) {
  const isNew = main.firstChild?.file !== file;
  if (isNew) main.replaceChildren(Object.assign(sourcePane(file), { file }), h("aside", { id: "detail" }));
  const [pane, line] = [document.getElementById("source"), Number(now.line) || 0];
  const here = file.sites.filter((site) => site.line === line);
  const isDeclaration = !now.site && file.procs.some((proc) => proc.line === line);
  const site = isDeclaration ? undefined : (here[now.site - 1] ?? here[0]);
  const detail = h("aside", { id: "detail", "aria-live": "polite" }, site ? siteDetail(site) : lineDetail(file, line));
  document.getElementById("detail").replaceWith(detail);

  const row = (number) => document.getElementById(`L${number}`);
  pane.querySelectorAll(".here, .step").forEach((it) => it.classList.remove("here", "step"));
  row(line)?.classList.add("here");
  const steps = (site?.steps ?? []).map(([number, line], at) => ({ file: files[number], line, at }));
  for (const [line, own] of grouped(steps.filter((it) => it.file === file), (it) => it.line)) {
    row(line)?.classList.add("step");
    row(line)?.setAttribute("data-steps", own.map((it) => it.at + 1).join(", "));
  }
  const height = parseFloat(getComputedStyle(pane).lineHeight);
  const top = ((Number(now.show) || line) - 1) * height;
  if (top < pane.scrollTop || top > pane.scrollTop + pane.clientHeight - 3 * height) {
    pane.scrollTop = top - pane.clientHeight / 3;
  }
  if (isNew) pane.focus({ preventScroll: true });

  const move = (forwards, isWanted) => (key) => {
    const next = site ? file.sites.indexOf(site) : file.sites.filter((it) => it.line < line).length;
    const found = key === forwards
      ? file.sites.slice(site ? next + 1 : next).find(isWanted)
      : file.sites.slice(0, next).findLast(isWanted);
    if (found) amend(siteAddress(found));
  };
  return [
    [["j", "k"], "next and previous site", move("j", () => true)],
    [["n", "p"], "next and previous miss", move("n", isMiss)],
    [["c"], "callee", () => document.getElementById("callee")?.click()],
  ];
}
