// The data, the address and the keys. The address holds all the state, so every view can be linked
// to and the back button works.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const { files, procs, sites } = data;
const main = document.getElementById("main");
const filter = document.getElementById("filter");

const isMiss = (site) => (site.kind === "missed" || site.kind === "partial") && !site.silenced;
const isReuse = (site) => site.kind !== "missed" && site.kind !== "allocated";
const byPlace = (a, b) => a.line - b.line || a.column - b.column;
const shortName = (file) => file.name.split(/[/\\]/).pop();
const figure = (number) => number.toLocaleString("en");
const counted = (number, noun) => `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;

/** An element. Strings among the children become text, never markup. */
function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (value !== null && value !== false) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child || child === 0) element.append(child);
  }
  return element;
}

function grouped(items, key) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(key(item))) groups.set(key(item), []);
    groups.get(key(item)).push(item);
  }
  return groups;
}

/** Turns the numbers by which the data refers to things into the things. */
function connect() {
  files.forEach((file) => Object.assign(file, { procs: [], sites: [], words: file.words ?? {} }));
  for (const [number, proc] of procs.entries()) {
    for (const [line, column, functor] of proc.fresh) {
      const text = `${functor} is allocated, since no dead cell that fits it is at hand`;
      sites.push({ proc: number, kind: "allocated", line, column, text });
    }
    proc.file = files[proc.file];
    proc.file.procs.push(proc);
    proc.title = `${proc.name}/${proc.arity}${proc.mode ? ` mode ${proc.mode}` : ""}`;
    proc.sites = [];
  }
  for (const site of sites) {
    site.proc = procs[site.proc];
    site.file = site.proc.file;
    site.proc.sites.push(site);
    site.file.sites.push(site);
    if (site.callee) site.callee = { file: files[site.callee[0]], line: site.callee[1] };
  }
  for (const file of files) {
    file.sites.sort(byPlace);
    file.sites.forEach((site, at) => {
      const before = file.sites[at - 1];
      site.nth = before?.line === site.line ? before.nth + 1 : 1;
    });
  }
}

const state = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
const address = (state) =>
  "#" + new URLSearchParams(Object.entries(state).filter(([, value]) => value));
const lineAddress = (file, line) => address({ file: file.name, line });
const siteAddress = (site) => address({ file: site.file.name, line: site.line, site: site.nth });

/** Changes the address without a new step for the back button. */
function amend(hash) {
  history.replaceState(history.state, "", hash);
  render();
}

/** What the current view does with each key, and how the footer describes that. */
let keys = [];

function render() {
  const now = state();
  const file = files.find((file) => file.name === now.file);
  const view = file ? null : Object.hasOwn(TABLES, now.view ?? "") ? now.view : "modules";
  const tabs = Object.entries(TABLES).map(([name, table]) => {
    const attributes = { href: address({ view: name }), "aria-current": name === view && "page" };
    return h("a", attributes, table.title, " ", h("span", { class: "dim" }, figure(table.rows().length)));
  });
  document.getElementById("views").replaceChildren(...tabs);
  filter.hidden = Boolean(file);
  if (filter.value !== (now.q ?? "")) filter.value = now.q ?? "";
  document.title = `${file ? file.name : TABLES[view].title} – structure reuse`;

  keys = file ? showSource(file, now) : showTable(view, now);
  const go = (key) => (location.hash = tabs[key - 1].hash);
  keys.push([tabs.map((_, at) => String(at + 1)), "views", go], [["t"], "light or dark", toggleTheme]);
  const hint = ([names, text]) => h("span", null, names.map((name) => [h("kbd", null, name), " "]), text);
  document.getElementById("keys").replaceChildren(...keys.map(hint));
}

function toggleTheme() {
  const { dataset } = document.documentElement;
  const now = dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  dataset.theme = now === "dark" ? "light" : "dark";
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target === filter) {
    if (!["Enter", "ArrowDown", "Escape"].includes(event.key)) return;
    filter.blur();
    main.querySelector("tbody a")?.focus();
  } else {
    const found = keys.find(([names]) => names.includes(event.key));
    if (!found) return;
    found[2](event.key);
  }
  event.preventDefault();
}

function start() {
  connect();
  const named = files.filter((file) => file.procs.length);
  if (named.length === 1 && !location.hash) history.replaceState(null, "", lineAddress(named[0]));
  addEventListener("hashchange", render);
  addEventListener("keydown", onKey);
  filter.addEventListener("input", () => amend(address({ ...state(), q: filter.value })));
  document.getElementById("theme").addEventListener("click", toggleTheme);
  render();
}
