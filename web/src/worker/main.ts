// Runs the library off the page's thread, so that long work leaves the page responsive.
import { messageOf, type Order, type Report } from "../protocol";
import { load } from "./module";
import { findImages } from "./opening";

function report(message: Report): void {
  postMessage(message);
}

const progress = (done: number, total: number): void => report({ done, total });
const library = load(progress);

onmessage = async ({ data }: MessageEvent<Order>): Promise<void> => {
  try {
    const ask = await library;
    report({ result: "open" in data ? await findImages(data.open, ask, progress) : ask(data.request, data.image, data.other) });
  } catch (problem) {
    report({ failure: messageOf(problem) });
  }
};
