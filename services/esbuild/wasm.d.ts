declare module 'esbuild-wasm/esbuild.wasm' {
  const compiled: WebAssembly.Module
  export default compiled
}
