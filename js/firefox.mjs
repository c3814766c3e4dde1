// Opens saved pages in Firefox, uses each a little, and prints what happened as JSON.
// tests/browser/test_firefox.py runs it: node firefox.mjs BROWSER PAGE…
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

// No name resolves, so that nothing but the files is reached.
const QUIET = {
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.update.disabledForTesting": true,
  "app.normandy.enabled": false,
  "extensions.update.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "toolkit.telemetry.enabled": false,
};

const isReady = () =>
  document.querySelector(".perclust") && !document.querySelector('.perclust[data-state="busy"]');

function look() {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const inked = (canvas) => {
    if (!canvas.width || !canvas.height) return 0;
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((value, i) => i % 4 === 3 && value > 0).length;
  };
  const clusters = (selector) => [...new Set(all(selector).map((mark) => mark.dataset.cluster))];
  return {
    states: all(".perclust").map((view) => view.dataset.state),
    status: all(".perclust-status").map((line) => line.textContent),
    clusters: clusters("[data-cluster]"),
    pressed: clusters('[data-cluster][aria-pressed="true"]'),
    inked: all("canvas").reduce((sum, canvas) => sum + inked(canvas), 0),
  };
}

/** The size of the file that the PNG button makes. It is caught, so that nothing is downloaded. */
function pngSize() {
  return new Promise((resolve) => {
    const addressOf = URL.createObjectURL;
    HTMLAnchorElement.prototype.click = () => {};
    URL.createObjectURL = (blob) => {
      if (blob.type === "image/png") resolve(blob.size);
      return addressOf(blob);
    };
    document.querySelector('[aria-label="Download PNG"]').click();
    setTimeout(() => resolve(0), 20_000);
  });
}

async function visit(browser, path) {
  const page = await browser.newPage();
  const errors = [];
  const settle = async () => {
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await page.waitForFunction(isReady);
    return page.evaluate(look);
  };
  page.on("pageerror", (error) => errors.push(String(error)));
  page.on("console", (line) => line.type() === "error" && errors.push(line.text()));
  await page.setViewport({ width: 1100, height: 1000 });
  await page.goto(pathToFileURL(path).href);
  const opened = await settle();
  const mark = await page.$('[data-cluster="0"]');
  await mark?.evaluate((element) => element.focus());
  if (mark) await page.keyboard.press("Enter");
  const selected = await settle();
  await page.keyboard.press("Escape");
  const isScatter = await page.$(".perclust-scatter");
  if (isScatter) await page.click('[data-cluster="1"]');
  const clicked = await settle();
  const png = await page.evaluate(pngSize);
  await page.close();
  return { opened, selected, clicked, png, errors };
}

const [executablePath, ...paths] = process.argv.slice(2);
const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath,
  extraPrefsFirefox: QUIET,
  timeout: 90_000,
});
try {
  const reports = [];
  for (const path of paths) reports.push(await visit(browser, path));
  console.log(JSON.stringify(reports));
} finally {
  await browser.close();
}
