// Lays each of `pages` out for a phone, a tablet, a desk and paper, and lists what is wrong in place of the body.

const ownElements = new Set(`html head meta title style body h1 h2 nav a section p ul li dl dt dd div b table thead tbody
  tr th td figure figcaption span i details summary svg rect line path circle text`.split(/\s+/));

function overlap(one, other) {
  return Math.min(one.right, other.right) - Math.max(one.left, other.left) > 0.5 &&
         Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top) > 1;
}

function isInside(box, frame) {
  return box.left >= frame.left - 1 && box.right <= frame.right + 1 &&
         box.top >= frame.top - 1 && box.bottom <= frame.bottom + 1;
}

function* faultsOfDrawing(svg) {
  const frame = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll("text")]
    .map(label => ({text: label.textContent, box: label.getBoundingClientRect()}))
    .filter(({box}) => box.width > 0);
  for (const [place, {text, box}] of labels.entries()) {
    if (!isInside(box, frame)) yield `'${text}' is clipped`;
    for (const other of labels.slice(0, place)) {
      if (overlap(box, other.box)) yield `'${text}' overlaps '${other.text}'`;
    }
  }
  if (/"[^"]*\b(nan|inf)\b/.test(svg.innerHTML)) yield "a coordinate is not a number";
}

function linesOf(element) {
  const range = element.ownerDocument.createRange();
  range.selectNodeContents(element);
  return range.getClientRects().length;
}

function* faultsOf(page) {
  page.querySelectorAll("details").forEach(fold => { fold.open = true; });
  if (!page.querySelector("h1")) yield "the page is empty";
  if (page.documentElement.scrollWidth > page.documentElement.clientWidth) yield "the page overflows";
  for (const element of page.querySelectorAll("*")) {
    if (!ownElements.has(element.localName)) yield `there is a <${element.localName}>`;
  }
  if (page.querySelector(":not(dd) > b, [src], [href]:not([href^='#'])")) yield "text became markup";
  for (const figure of page.querySelectorAll("dd b, td.r")) {
    if (linesOf(figure) > 1) yield `'${figure.textContent}' is broken`;
  }
  for (const svg of page.querySelectorAll("svg")) yield* faultsOfDrawing(svg);
}

const paperWidth = 690;
const frames = Object.entries(pages).flatMap(([name, html]) => [320, 740, 1200, paperWidth].map(width => {
  const srcdoc = width === paperWidth ? html.replace("@media print", "@media all") : html;
  const frame = Object.assign(document.createElement("iframe"), {srcdoc, width, title: `${name} at ${width}`});
  return document.body.appendChild(frame);
}));

addEventListener("load", () => {
  const faults = frames.flatMap(frame => [...faultsOf(frame.contentDocument)].map(fault => `${frame.title}: ${fault}`));
  document.head.remove();
  document.body.textContent = faults.length > 0 ? faults.slice(0, 40).join("\n") : `${frames.length} layouts are sound`;
});
