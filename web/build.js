// Writes workbench.js and LICENCES.txt. The first line of the script has a digest of its sources, which a test checks.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const OUT = "../lode_rdf/workbench/static";
const read = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");

const sources = [
  "package.json",
  ...readdirSync("src")
    .sort()
    .map((name) => `src/${name}`),
];
const digest = createHash("sha256").update(sources.map(read).join("")).digest("hex").slice(0, 16);

const { metafile } = await build({
  entryPoints: ["src/main.js"],
  outfile: `${OUT}/workbench.js`,
  bundle: true,
  minify: true,
  metafile: true,
  target: "es2022",
  banner: { js: `// Built by scripts/bundle from sources ${digest}. It holds CodeMirror; see LICENCES.txt.` },
});

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
);
const licences = [...new Set(packages)].sort().map((folder) => {
  const { name, version, license } = JSON.parse(read(`${folder}/package.json`));
  return `== ${name} ${version} (${license})\n\n${read(`${folder}/LICENSE`).trim()}\n`;
});
writeFileSync(`${OUT}/LICENCES.txt`, ["workbench.js holds these packages.\n", ...licences].join("\n"));
