// The tables of modules, procedures and misses. Each shows a page of rows at a time.

const PAGE = 200;

function once(make) {
  let made;
  return () => (made ??= make());
}

const lost = (site) => site.words?.words_allocated ?? 0;
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);

/** The figures of some procedures. `own` are the files whose words count as theirs. */
function tally(procs, own = []) {
  const keys = ["procedures", "opaque", "constructions", "direct", "indirect", "missed", "silenced"];
  const counts = Object.fromEntries(keys.map((key) => [key, sum(procs, (proc) => proc.counts[key])]));
  const lines = own.flatMap((file) => Object.values(file.words));
  const allocated = sum(lines, (line) => line.words_allocated);
  const reused = sum(lines, (line) => line.words_reused);
  const misses = procs.flatMap((proc) => proc.sites).filter(isMiss);
  return {
    ...counts,
    share: counts.constructions ? counts.direct / counts.constructions : -1,
    allocated,
    wordShare: allocated + reused ? reused / (allocated + reused) : -1,
    lost: sum(misses, lost),
    first: misses.reduce((first, site) => Math.min(first, site.cause ?? Infinity), Infinity),
  };
}

/** Rounded down, so that only the whole is 100%. */
const percent = (share) => `${Math.floor(share * 100 + 1e-9)}%`;

const bar = (key) => (row) =>
  row[key] >= 0 && [percent(row[key]), h("span", { class: "bar" }, h("span", { style: `width: ${percent(row[key])}` }))];

const number = (key, title, help) => ({ key, title, help, isNumber: true });
const SHARE = { ...number("share", "In place", "The share of the constructions that build in a dead cell"), show: bar("share") };
const TALLY = [
  number("constructions", "Constructions", "Constructions that need a cell"),
  number("direct", "Direct", "Constructions that build in a dead cell"),
  number("indirect", "Indirect", "Calls that go to a reuse version"),
  number("missed", "Missed", "Constructions and calls that could have reused, and do not"),
];
const RANK = {
  ...number("first", "Rank", "The rank of its miss that is most worth fixing"),
  isAscending: true,
  show: (row) => Number.isFinite(row.first) && figure(row.first),
};
const namedFiles = () => files.filter((file) => file.procs.length);

/** The first column of each is a link, and `order` is the column that it is sorted by at first. */
const TABLES = {
  modules: {
    title: "Modules",
    order: data.run ? "allocated" : "first",
    rows: once(() =>
      namedFiles().flatMap((file) =>
        [...grouped(file.procs, (proc) => proc.module)].map(([name, own], at) => ({
          name,
          href: lineAddress(file),
          file: file.name,
          // The words of a file go to the first of its modules.
          ...tally(own, at === 0 ? [file] : []),
        })),
      ),
    ),
    total: () => ({ name: "All", file: "", ...tally(procs, namedFiles()), first: Infinity }),
    columns: [
      { key: "name", title: "Module" },
      { key: "file", title: "File" },
      number("procedures", "Procedures"),
      procs.some((proc) => proc.status === "opaque") && number("opaque", "Opaque", "Procedures that could not be analysed"),
      ...TALLY,
      RANK,
      data.run && number("allocated", "Words allocated", "By the module's own lines, in the run"),
      data.run
        ? { ...number("wordShare", "Words in place", "The share of the words that its lines built in dead cells"), show: bar("wordShare") }
        : SHARE,
    ],
  },
  procedures: {
    title: "Procedures",
    order: "first",
    rows: once(() =>
      procs.map((proc) => ({
        name: `${proc.module}.${proc.title}`,
        href: lineAddress(proc.file, proc.line),
        kind: proc.kind,
        status: proc.widened && proc.status === "analysed" ? "widened" : proc.status,
        ...tally([proc]),
      })),
    ),
    columns: [
      { key: "name", title: "Procedure" },
      { key: "kind", title: "Kind" },
      { key: "status", title: "Status" },
      ...TALLY,
      RANK,
      data.run && number("lost", "Words lost", "The words that its misses cost in the run"),
      SHARE,
    ],
  },
  misses: {
    title: "Misses",
    order: "first",
    rows: once(() =>
      sites.filter(isMiss).map((site) => ({
        name: `${shortName(site.file)}:${site.line}`,
        href: siteAddress(site),
        procedure: `${site.proc.module}.${site.proc.title}`,
        text: site.text,
        lost: lost(site),
        first: site.cause ?? Infinity,
        dead: site.words?.words_lost ?? 0,
      })),
    ),
    columns: [
      { key: "name", title: "Line" },
      { key: "procedure", title: "Procedure" },
      { key: "text", title: "Why" },
      data.run && number("lost", "Words lost", "Words that its constructions allocated in the run; for a call, its share of those in its callees"),
      Number.isFinite(data.run?.words_reusable) && number("dead", "With a dead cell", "Of those, the words for which the run had a dead cell at hand"),
      { ...RANK, help: "The rank of its root cause; misses with one cause have one rank" },
    ],
  },
};

function summary() {
  const { constructions, direct, indirect, missed, silenced, share, allocated } = tally(procs, namedFiles());
  const settings = `constraint ${data.options.constraint}, widening ${data.options.widening}`;
  const built = data.run && data.run.words_allocated + data.run.words_reused;
  const run = built > 0 && [
    h("b", null, `${percent(data.run.words_reused / built)} of the run's ${counted(built, "word")}`),
    ` were built in dead cells. It allocated ${figure(data.run.words_allocated)}:`,
    ` ${figure(allocated)} in these modules, and the rest in imported code. `,
  ];
  return h("p", null, run,
    constructions > 0 && [h("b", null, `${percent(share)} of ${counted(constructions, "construction")}`), " can build in a dead cell. "],
    `${figure(direct)} direct, ${figure(indirect)} indirect, ${figure(missed)} missed`,
    silenced > 0 && ` and ${figure(silenced)} more silenced,`, ` in ${counted(procs.length, "procedure")}.`,
    h("span", { class: "dim" }, ` On ${data.library}; ${settings}.`));
}

const GLOSSARY = "Direct: a construction builds in a dead cell. Indirect: a call lets its callee do so. " +
  "Missed: a cell that fits is at hand, but may still be needed. Rank 1 is the miss most worth fixing. " +
  "A bar is green for what is built in place, and grey for what is allocated.";

/** The rows that have every word of the filter in their text, in order. */
function chosenRows(table, columns, query, order, isDescending) {
  const words = query.toLowerCase().split(/\s+/);
  const texts = columns.filter((column) => !column.isNumber);
  const rows = table.rows().filter((row) => {
    row.all ??= texts.map((column) => row[column.key]).join("\n").toLowerCase();
    return words.every((word) => row.all.includes(word));
  });
  const compare = order.isNumber ? (a, b) => (a > b) - (a < b) : new Intl.Collator("en", { numeric: true }).compare;
  return rows.sort((a, b) => compare(a[order.key], b[order.key]) * (isDescending ? -1 : 1));
}

/** Gives the keys of the view. */
function showTable(view, now) {
  const table = TABLES[view];
  const columns = table.columns.filter(Boolean);
  const column = (key) => columns.find((column) => column.key === key);
  const order = column(now.sort) ?? column(table.order);
  const isDescending = Boolean(order.isNumber && !order.isAscending) !== Boolean(now.reversed);
  const rows = chosenRows(table, columns, now.q ?? "", order, isDescending);

  const heading = (it) => {
    const reversed = it === order && !now.reversed && 1;
    const sort = it === order && (isDescending ? "descending" : "ascending");
    const href = address({ view, q: now.q, sort: it.key, reversed });
    return h("th", { class: it.isNumber ? "number" : null, "aria-sort": sort },
      h("a", { href, title: it.help ?? null }, it.title));
  };
  const cell = (row, it, at) => {
    const value = it.show ? it.show(row) : it.isNumber ? figure(row[it.key]) : row[it.key];
    const style = it.isNumber ? (row[it.key] ? "number" : "number dim") : null;
    return h("td", { class: style }, at === 0 && row.href ? h("a", { href: row.href }, value) : value);
  };
  const body = h("tbody");
  const more = h("button", { id: "more", type: "button" });
  const extend = (size) => {
    for (const row of rows.slice(body.rows.length, body.rows.length + size)) {
      body.append(h("tr", null, columns.map((it, at) => cell(row, it, at))));
    }
    more.hidden = body.rows.length === rows.length;
    more.textContent = `Show more of the other ${figure(rows.length - body.rows.length)}`;
  };
  more.addEventListener("click", () => extend(PAGE));
  const none = table.rows().length ? "Nothing matches the filter." : "There are none.";
  const total = !now.q && table.total?.();
  const foot = total && h("tfoot", null, h("tr", null, columns.map((it, at) => cell(total, it, at))));
  const listing = h("div", { class: "listing" }, summary(), h("p", { class: "dim" }, GLOSSARY),
    h("table", null, h("thead", null, h("tr", null, columns.map(heading))), body, foot),
    rows.length === 0 && h("p", { class: "dim" }, none), more);
  main.replaceChildren(listing);

  // Going back returns to the row that was followed.
  const followed = history.state?.row;
  extend(PAGE + (followed ?? 0));
  if (document.activeElement !== filter) body.rows[followed]?.querySelector("a").focus();
  body.addEventListener("click", ({ target }) => {
    history.replaceState({ row: target.closest("tr").sectionRowIndex }, "");
  });

  const move = (key) => {
    const from = document.activeElement.closest("tbody tr")?.sectionRowIndex ?? -1;
    const to = Math.max(0, from + (key === "j" ? 1 : -1));
    if (to >= body.rows.length) extend(PAGE);
    body.rows[to]?.querySelector("a").focus();
  };
  return [[["j", "k"], "next and previous row", move], [["/"], "filter", () => filter.select()]];
}
