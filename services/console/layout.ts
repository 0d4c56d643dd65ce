// What the build, the Worker and the app agree on.

/** Where the built files are served. */
export const FILES = '/_console/'

/** Stands in the built page wherever the Worker puts a response's nonce. */
export const NONCE_SLOT = '__NONCE__'
