// The build makes this disk from examples/, and bundles it.
declare module "sample-disk" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
