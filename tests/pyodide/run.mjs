// Runs a Python script in Pyodide: node run.mjs <distribution> <folder of packages> <script>
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [distribution, packages, script] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(distribution, "pyodide.mjs")));
const pyodide = await loadPyodide({ indexURL: distribution });
await pyodide.loadPackage(["numpy", "pandas", "scipy", "ipython"], { messageCallback() {} });
pyodide.FS.mkdir("/packages");
pyodide.FS.mount(pyodide.FS.filesystems.NODEFS, { root: packages }, "/packages");
try {
  pyodide.runPython(`import sys; sys.path.append("/packages")\n${readFileSync(script, "utf-8")}`);
} catch (failure) {
  console.error(failure.message);
  process.exit(1);
}
