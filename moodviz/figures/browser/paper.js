// A figure for a paper, shown at its own size, with a button for each way to save it.

import { button, make } from "./dom.js";

const DOTS_AN_INCH = 300;
const PIXELS_AN_INCH = 96; // of a browser, and of an SVG
const AFTER_THE_HEADER = 33; // bytes of a PNG

// The checksum that ends each chunk of a PNG.
function crc32(bytes) {
  let sum = ~0;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return ~sum >>> 0;
}

// Journals read the resolution from a chunk named pHYs, which a canvas does not write.
function withResolution(address) {
  const png = Uint8Array.from(atob(address.split(",")[1]), (letter) => letter.charCodeAt(0));
  const dotsAMetre = Math.round(DOTS_AN_INCH / 0.0254);
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9); // the length of its data
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  view.setUint32(8, dotsAMetre);
  view.setUint32(12, dotsAMetre);
  view.setUint8(16, 1); // the unit is the metre
  view.setUint32(17, crc32(chunk.subarray(4, 17)));
  const parts = [png.subarray(0, AFTER_THE_HEADER), chunk, png.subarray(AFTER_THE_HEADER)];
  return new Blob(parts, { type: "image/png" });
}

export default function paper(root, host) {
  let spec;
  const area = make("div", { role: "img", "aria-label": "Every value, for a paper" });

  async function save(format) {
    const { width, height } = spec.layout;
    const scale = format === "png" ? DOTS_AN_INCH / PIXELS_AN_INCH : 1;
    const options = { format, width, height, scale, imageDataOnly: format === "svg" };
    const image = await (await host.plotly).toImage(structuredClone(spec), options);
    const file =
      format === "png" ? withResolution(image) : new Blob([image], { type: "image/svg+xml" });
    const href = URL.createObjectURL(file);
    make("a", { href, download: `moodviz-figure.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  const savers = [
    button("Download SVG", () => save("svg"), { class: "primary" }),
    button(`Download PNG at ${DOTS_AN_INCH} dpi`, () => save("png")),
  ];
  root.append(make("div", { class: "sheet", tabindex: 0 }, area));
  root.append(make("div", { class: "savers" }, ...savers));
  host.onRemoval(async () => (await host.plotly).purge(area));
  return async (data) => {
    spec = data.spec;
    const plotly = await host.plotly;
    const drawn = structuredClone(spec); // Plotly writes its own ranges into what it is given
    plotly.newPlot(area, drawn.data, drawn.layout, { staticPlot: true });
  };
}
