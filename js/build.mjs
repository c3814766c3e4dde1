// Builds one self-contained bundle for each folder of src/ that has an index.ts,
// or for just those named on the command line.
import { existsSync, readdirSync } from "node:fs";
import { build } from "esbuild";

const named = process.argv.slice(2);
const views = named.length
  ? named
  : readdirSync("src").filter((folder) => existsSync(`src/${folder}/index.ts`));

await build({
  entryPoints: Object.fromEntries(views.map((view) => [view, `src/${view}/index.ts`])),
  outdir: "../perclust_widget/static",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  logLevel: "warning",
});
