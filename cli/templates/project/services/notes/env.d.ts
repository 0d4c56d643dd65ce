declare namespace Cloudflare {
  interface Env {
    NOTES: import('capmesh/bindings').Binding<typeof import('./contract.ts').notes>
    NOTE_STORE: KVNamespace
  }
}
