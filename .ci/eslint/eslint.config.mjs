// Lints the scripts of the HTML report and of its browser test. Run it from the repository's root.
import { readdirSync, readFileSync } from "node:fs";

import js from "@eslint/js";
import globals from "globals";

const PAGE = "src/cli/html";
const scripts = readdirSync(PAGE)
  .filter((name) => name.endsWith(".js"))
  .map((name) => ({ path: `${PAGE}/${name}`, text: readFileSync(`${PAGE}/${name}`, "utf8") }));

function topLevelNames({ text }) {
  const declarations = text.matchAll(/^(?:const|let|function|class) (\w+|\{[^}]*\})/gm);
  return [...declarations].flatMap(([, declared]) => declared.match(/\w+/g));
}

/** The page joins its scripts into one and then calls `start`, so they share their top-level names. */
function joined(script) {
  const others = scripts.filter((other) => other !== script);
  const imported = others.flatMap(topLevelNames).map((name) => [name, "readonly"]);
  const wordsElsewhere = new Set(["start", ...others.flatMap(({ text }) => text.match(/\w+/g))]);
  const exported = topLevelNames(script).filter((name) => wordsElsewhere.has(name));
  return {
    files: [script.path],
    languageOptions: { globals: Object.fromEntries(imported) },
    rules: { "no-unused-vars": ["error", { varsIgnorePattern: `^(${exported.join("|")})$` }] },
  };
}

export default [
  js.configs.recommended,
  {
    languageOptions: { sourceType: "script", globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Text from the analysed program must never be read as markup.",
        })),
      ],
    },
  },
  ...scripts.map(joined),
  // The test that runs this script declares `given` before it.
  { files: ["tests/browser/*.js"], languageOptions: { globals: { given: "readonly" } } },
];
