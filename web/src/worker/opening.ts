// Finds the images among the files that the user gave: through archives, and with the files of a set together.
import { largestFile, messageOf, tooLarge, type Bytes, type Found, type Parts } from "../protocol";
import type { Ask, Progress } from "./module";
import { gunzip, isGzip, isZip, zipMembers } from "./unpack";

interface Identity {
  /** Equal for the files of one set; empty for any other file. */
  set: string;
  is_image: boolean;
  should_be_image: boolean;
  is_surely_disk: boolean;
}

const deepestNesting = 8;
const mostUnpacked = 1024 * 1024 * 1024;
/** What a member counts at least, so that very many empty ones are no cheaper. */
const leastCost = 64 * 1024;

class TooMuch extends Error {}

class Search {
  readonly found: Found = { images: [], problems: [], others: [] };
  private readonly sets = new Map<string, Parts>();
  private unpacked = 0;

  constructor(
    private readonly ask: Ask,
    private readonly progress: Progress,
  ) {}

  /** One bad file hides no other. */
  async visit(path: string, read: () => Bytes | Promise<Bytes>, depth: number): Promise<void> {
    try {
      await this.take(path, await read(), depth);
    } catch (problem) {
      if (problem instanceof TooMuch && depth > 0) throw problem;
      this.found.problems.push(`${path}: ${messageOf(problem)}`);
    }
  }

  private spend(size: number): void {
    this.unpacked += Math.max(Math.min(size, largestFile), leastCost);
    if (this.unpacked > mostUnpacked) throw new TooMuch("the page unpacks no more than 1 GiB at once, so the rest is not opened");
  }

  private async take(path: string, bytes: Bytes, depth: number): Promise<void> {
    const cut = path.lastIndexOf("/") + 1;
    const part = { name: path.slice(cut), bytes };
    // macOS adds these to archives, with the names of the files beside them.
    if (depth > 0 && part.name.startsWith("._")) return;
    const identity = this.ask<Identity>({ do: "identify" }, [part], []);
    if (identity.error !== undefined) throw new Error(identity.error);
    // A disk's first sector may hold anything, the start of an archive too.
    if ((isZip(bytes) || isGzip(bytes)) && !identity.is_surely_disk) return this.unpack(path, bytes, depth + 1);

    const key = path.slice(0, cut) + identity.set;
    const set = identity.set === "" ? undefined : this.sets.get(key);
    if (set) {
      if (set.some(({ name }) => name === part.name)) throw new Error("its set has a file of this name already");
      set.push(part);
      set.sort((a, b) => (a.name < b.name ? -1 : 1));
    } else if (identity.is_image || identity.set !== "") {
      const parts: Parts = [part];
      this.found.images.push(parts);
      this.sets.set(key, parts);
    } else if (depth === 0 || identity.should_be_image) {
      throw new Error(this.ask({ do: "view" }, [part], []).error ?? "this is no image");
    } else {
      this.found.others.push(path);
    }
  }

  private async unpack(path: string, bytes: Bytes, depth: number): Promise<void> {
    if (depth > deepestNesting) throw new Error(`it lies more than ${deepestNesting} archives deep`);
    if (isGzip(bytes)) {
      const inner = await gunzip(bytes);
      this.spend(inner.length);
      return this.take(path.replace(/\.gz$/i, ""), inner, depth);
    }

    const members = zipMembers(bytes);
    for (const [done, { path: inner, size, read }] of members.entries()) {
      this.progress(done, members.length);
      this.spend(size);
      await this.visit(`${path}/${inner}`, read, depth);
    }
  }
}

export async function findImages(files: File[], ask: Ask, progress: Progress): Promise<Found> {
  const search = new Search(ask, progress);
  for (const [done, file] of files.entries()) {
    progress(done, files.length);
    const read = async (): Promise<Bytes> => {
      if (file.size > largestFile) throw new Error(tooLarge);
      return new Uint8Array(await file.arrayBuffer());
    };
    await search.visit(file.name, read, 0);
  }
  return search.found;
}
