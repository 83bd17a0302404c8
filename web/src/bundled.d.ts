// What the build makes and bundles: a disk from examples/, and the worker's script with the library in it.
declare module "sample-disk" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module "worker-source" {
  const text: string;
  export default text;
}
