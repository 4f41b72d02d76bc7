// The tables of modules, procedures and misses. Each shows a page of rows at a time.

const PAGE = 200;

function once(make) {
  let made;
  return () => (made ??= make());
}

const lost = (site) => site.words?.words_allocated ?? 0;
const count = (sites, ...kinds) => sites.filter((site) => kinds.includes(site.kind)).length;

/** The figures of a module or a procedure. */
function tally(sites) {
  const [direct, indirect] = [count(sites, "direct"), count(sites, "indirect", "partial")];
  const missed = count(sites, "missed");
  const all = direct + indirect + missed;
  const most = sites.reduce((most, site) => Math.max(most, lost(site)), 0);
  return { direct, indirect, missed, most, share: all ? (direct + indirect) / all : -1 };
}

function bar({ share }) {
  const percent = `${Math.round(share * 100)}%`;
  return share >= 0 && [percent, h("span", { class: "bar" }, h("span", { style: `width: ${percent}` }))];
}

const number = (key, title, help) => ({ key, title, help, isNumber: true });
const TALLY = [
  number("direct", "Direct", "Constructions that build in a dead cell"),
  number("indirect", "Indirect", "Calls that go to a reuse version"),
  number("missed", "Missed", "Constructions and calls that could have reused, and do not"),
  { ...number("share", "Sites that reuse"), show: bar },
  data.run && number("most", "Worst miss, in words", "The most words that one of its misses lost"),
];

/** The first column of each is a link, and `order` is the column that it is sorted by at first. */
const TABLES = {
  modules: {
    title: "Modules",
    order: data.run ? "most" : "name",
    rows: once(() => {
      return [...grouped(procs, (proc) => proc.module)].map(([name, own]) => ({
        name,
        href: lineAddress(own[0].file),
        file: own[0].file.name,
        procedures: own.length,
        opaque: own.filter((proc) => proc.status === "opaque").length,
        ...tally(own.flatMap((proc) => proc.sites)),
      }));
    }),
    columns: [
      { key: "name", title: "Module" },
      { key: "file", title: "File" },
      number("procedures", "Procedures"),
      number("opaque", "Opaque", "Procedures that could not be analysed"),
      ...TALLY,
    ],
  },
  procedures: {
    title: "Procedures",
    order: data.run ? "most" : "missed",
    rows: once(() =>
      procs.map((proc) => ({
        name: `${proc.module}.${proc.title}`,
        href: lineAddress(proc.file, proc.line),
        kind: proc.kind,
        status: proc.widened && proc.status === "analysed" ? "widened" : proc.status,
        ...tally(proc.sites),
      })),
    ),
    columns: [
      { key: "name", title: "Procedure" },
      { key: "kind", title: "Kind" },
      { key: "status", title: "Status" },
      ...TALLY,
    ],
  },
  misses: {
    title: "Misses",
    order: data.run ? "lost" : "name",
    rows: once(() =>
      sites.filter(isMiss).map((site) => ({
        name: `${shortName(site.file)}:${site.line}`,
        href: siteAddress(site),
        procedure: `${site.proc.module}.${site.proc.title}`,
        text: site.text,
        lost: lost(site),
        dead: site.words?.words_lost ?? 0,
      })),
    ),
    columns: [
      { key: "name", title: "Line" },
      { key: "procedure", title: "Procedure" },
      { key: "text", title: "Why" },
      data.run && number("lost", "Words lost", "Words that its constructions allocated in the run; for a call, those of its callees, whoever called them"),
      Number.isFinite(data.run?.words_reusable) && number("dead", "With a dead cell", "Of those, the words for which the run had a dead cell at hand"),
    ],
  },
};

function summary() {
  const { direct, indirect, missed } = tally(sites);
  const partial = count(sites, "partial");
  const settings = `constraint ${data.options.constraint}, widening ${data.options.widening}`;
  const run = data.run && [
    ` The run allocated ${counted(data.run.words_allocated, "word")}`,
    ` and reused ${figure(data.run.words_reused)}.`,
  ];
  return h("p", null,
    h("b", null, `${figure(direct)} direct, ${figure(indirect)} indirect, ${figure(missed)} missed`),
    ` in ${counted(procs.length, "procedure")}.`,
    partial > 0 && ` ${figure(partial)} of the indirect miss a part.`, run,
    h("span", { class: "dim" }, ` On ${data.library}; ${settings}.`));
}

/** The rows that have every word of the filter in their text, in order. */
function chosenRows(table, columns, query, order, isDescending) {
  const words = query.toLowerCase().split(/\s+/);
  const texts = columns.filter((column) => !column.isNumber);
  const rows = table.rows().filter((row) => {
    row.all ??= texts.map((column) => row[column.key]).join("\n").toLowerCase();
    return words.every((word) => row.all.includes(word));
  });
  const compare = order.isNumber ? (a, b) => a - b : new Intl.Collator("en", { numeric: true }).compare;
  return rows.sort((a, b) => compare(a[order.key], b[order.key]) * (isDescending ? -1 : 1));
}

/** Gives the keys of the view. */
function showTable(view, now) {
  const table = TABLES[view];
  const columns = table.columns.filter(Boolean);
  const column = (key) => columns.find((column) => column.key === key);
  const order = column(now.sort) ?? column(table.order);
  const isDescending = Boolean(order.isNumber) !== Boolean(now.reversed);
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
    return h("td", { class: style }, at === 0 ? h("a", { href: row.href }, value) : value);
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
  const listing = h("div", { class: "listing" }, summary(),
    h("table", null, h("thead", null, h("tr", null, columns.map(heading))), body),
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
