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
  // The browsers add the prefixes that CSS needs, such as Safari's -webkit-user-select.
  target: ["es2022", "chrome111", "firefox115", "safari16.4"],
  logLevel: "warning",
});
