export const data = {
  pagination: { data: 'manual.assets', size: 1, alias: 'asset' },
  permalink: ({ asset }) => asset.file,
};

export function render({ asset }) {
  return Buffer.from(asset.bytes);
}
