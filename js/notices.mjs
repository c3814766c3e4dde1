// The licence notices of the packages that esbuild put into a bundle.
import { readdirSync, readFileSync } from "node:fs";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const COPYRIGHT_LINE = /^Copyright .*\n/gm;

/** The folders of the packages that have code in these outputs of esbuild's metafile. */
export function bundledPackages(outputs) {
  const inputs = outputs.flatMap((output) => Object.entries(output.inputs));
  const used = inputs.filter(([, input]) => input.bytesInOutput > 0);
  return [...new Set(used.flatMap(([path]) => path.match(PACKAGE_FOLDER)?.[0] ?? []))].sort();
}

/** A comment with each package's copyright. Terms that several share are written once. */
export function noticeComment(folders) {
  const holdersByTerms = new Map();
  for (const folder of folders) {
    const { name } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const license = licenseOf(folder);
    const terms = license.replace(COPYRIGHT_LINE, "").trim();
    const holders = `${name}\n${(license.match(COPYRIGHT_LINE) ?? []).join("")}`;
    holdersByTerms.set(terms, (holdersByTerms.get(terms) ?? "") + holders);
  }
  const parts = [...holdersByTerms].map(([terms, holders]) => `${holders}\n${terms}`);
  return `/*! This file holds code from these packages.\n\n${parts.join("\n\n")}\n*/\n`;
}

function licenseOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file, so it cannot be bundled.`);
  return readFileSync(`${folder}/${file}`, "utf8").replaceAll("\r\n", "\n");
}
