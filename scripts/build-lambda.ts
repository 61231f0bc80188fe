import { bundleLambda } from './bundle.js';

const FOLDER = 'build/lambda';

await bundleLambda(FOLDER);
console.log(`Wrote ${FOLDER}/index.mjs. Its handler is index.handler.`);
