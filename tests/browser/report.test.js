// The report in a real browser. `./run` writes the pages and starts this file.
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const PHONE = { viewport: { width: 390, height: 844 } };
const file = (name) => join(process.env.REPORTS, name);
let browser;

before(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
});
after(() => browser.close());

// Runs `use` on a page, and fails on any console error, or request for anything but the page.
async function visit(name, options, use) {
  const context = await browser.newContext({ offline: true, ...options });
  const page = await context.newPage();
  const address = pathToFileURL(file(name)).href;
  const complaints = [];
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => request.url() !== address && complaints.push(request.url()));
  await page.goto(address);
  await use(page);
  await context.close();
  assert.deepEqual(complaints, []);
}

const visibleVerdicts = (page) =>
  page.$$eval(".claim", (claims) => claims.filter((claim) => claim.checkVisibility()).map((claim) => claim.dataset.verdict));
const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);

test("the five papers take less than 3 MB", () => {
  assert.ok(statSync(file("papers.html")).size < 3e6);
});

test("every figure is drawn, every id is unique, and every link has its target", () =>
  visit("papers.html", {}, async (page) => {
    assert.deepEqual(await page.locator(".undrawn").allTextContents(), []);
    assert.ok((await page.locator("figure svg").count()) >= 30);
    const ids = await page.$$eval("[id]", (elements) => elements.map((element) => element.id));
    assert.equal(new Set(ids).size, ids.length);
    const targets = await page.$$eval('a[href^="#"]', (links) => links.map((link) => link.hash.slice(1)));
    assert.deepEqual(targets.filter((target) => !ids.includes(target)), []);
  }));

test("the filter leaves the claims that the table counts", () =>
  visit("papers.html", {}, async (page) => {
    const refuted = Number(await page.textContent(".tally tfoot td.refuted"));
    await page.getByLabel("Verdict").selectOption("refuted");
    assert.deepEqual(await visibleVerdicts(page), Array(refuted).fill("refuted"));
  }));

test("the search narrows the claims and gives them back", () =>
  visit("papers.html", {}, async (page) => {
    const all = (await visibleVerdicts(page)).length;
    const search = page.getByLabel("Search the claims");
    await search.fill("9.708583324 duque");
    assert.ok(await page.locator('[id="duque/example-interval"]').isVisible());
    assert.ok((await visibleVerdicts(page)).length < 5);
    await search.fill("");
    assert.equal((await visibleVerdicts(page)).length, all);
  }));

test("a finding's link opens its claim, even if the filter had hidden it", () =>
  visit("papers.html", {}, async (page) => {
    await page.getByLabel("Verdict").selectOption("proved");
    await page.locator("#findings li > a").last().click();
    const replay = page.locator(".claim:target .command");
    assert.ok(await replay.isVisible());
    assert.match(await replay.textContent(), /^lagproof check /);
    const { y } = await page.locator(".claim:target").boundingBox();
    const filter = await page.locator("#filter").boundingBox();
    assert.ok(y >= filter.y + filter.height && y < page.viewportSize().height, `the claim is at ${y}`);
  }));

test("nothing scrolls sideways at 390 px, folded or not", () =>
  visit("papers.html", PHONE, async (page) => {
    assert.equal(await overflow(page), 0);
    await page.$$eval("details", (all) => all.forEach((details) => (details.open = true)));
    assert.equal(await overflow(page), 0);
  }));

test("with scripts off, a claim still unfolds and no dead control shows", () =>
  visit("papers.html", { javaScriptEnabled: false }, async (page) => {
    assert.ok(await page.locator("#filter").isHidden());
    const claim = page.locator('.claim[data-verdict="proved"]').first();
    await claim.locator("summary").click();
    assert.ok(await claim.locator(".command").isVisible());
  }));

test("the dark scheme reaches the figures, and print shows folded claims", () =>
  visit("papers.html", { colorScheme: "dark" }, async (page) => {
    const paper = () => page.$eval("figure svg rect", (rect) => getComputedStyle(rect).fill);
    assert.notEqual(await paper(), "rgb(255, 255, 255)");
    await page.emulateMedia({ media: "print" });
    assert.equal(await paper(), "rgb(255, 255, 255)");
    assert.ok(await page.$eval(".claim:not([open]) .command", (command) => command.checkVisibility()));
  }));

test("tags in a fixture stay text", () =>
  visit("markup.html", PHONE, async (page) => {
    assert.equal(await page.locator("#injected").count(), 0);
    for (const place of ["title", "h1", ".paper h2", ".gist", "figcaption", "figure svg"]) {
      assert.match(await page.locator(place).first().textContent(), /<\/script><b id="injected">/);
    }
    await page.locator("#findings li > a").click();
    assert.equal(await page.locator(".claim:target").count(), 1);
    assert.equal(await overflow(page), 0);
  }));
