// What the page and its worker say to each other.

export type Bytes = Uint8Array<ArrayBuffer>;

/** A host file. Most images are one, and a Zipcode set or a KryoFlux dump is several. */
export interface Part {
  name: string;
  bytes: Bytes;
}
export type Parts = [Part, ...Part[]];

/** An option that the library looked for, and so one that a form should offer. */
export interface Question {
  key: string;
  choices: string[];
}

export interface Answer {
  error?: string;
  questions: Question[];
  files: Part[];
}

/** What was found among the files that the user gave. */
export interface Found {
  images: Parts[];
  problems: string[];
  /** The other files in archives, such as notes. */
  others: string[];
}

/** Without `image`, a request is about the last one again. */
export type Order = { request: object; image?: Part[]; other: Part[] } | { open: File[] };

export type Report = { done: number; total: number } | { result: Answer | Found } | { failure: string };

/** The library sets its own limits below this. A browser cannot hold the several copies of a larger dump. */
export const largestFile = 256 * 1024 * 1024;
export const tooLarge = "it is larger than the page's limit of 256 MiB";

export function messageOf(problem: unknown): string {
  return problem instanceof Error ? problem.message : String(problem);
}
