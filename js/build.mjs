// Builds one self-contained bundle for each folder of src/ that has an index.ts,
// and writes them all, or just those named on the command line.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, parse, resolve } from "node:path";
import { build } from "esbuild";
import { bundledPackages, noticeComment } from "./notices.mjs";

const views = readdirSync("src").filter((folder) => existsSync(`src/${folder}/index.ts`));
const named = process.argv.slice(2);
for (const name of named) {
  if (!views.includes(name)) throw new Error(`There is no src/${name}/index.ts.`);
}

const { metafile, outputFiles } = await build({
  entryPoints: Object.fromEntries(views.map((view) => [view, `src/${view}/index.ts`])),
  outdir: "../perclust_widget/static",
  bundle: true,
  minify: true,
  format: "esm",
  // The browsers add the prefixes that CSS needs, such as Safari's -webkit-user-select.
  target: ["es2022", "chrome111", "firefox115", "safari16.4"],
  logLevel: "warning",
  metafile: true,
  write: false,
});

const outputs = new Map(
  Object.entries(metafile.outputs).map(([path, output]) => [resolve(path), output]),
);
for (const { path, text } of outputFiles) {
  const { name, base } = parse(path);
  if (named.length && !named.includes(name)) continue;
  // A saved page holds its view's bundle compressed, so page.js gives the notices in plain text.
  const packages = bundledPackages(
    base === "page.js" ? [...outputs.values()] : [outputs.get(path)],
  );
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text + (packages.length ? noticeComment(packages) : ""));
}
