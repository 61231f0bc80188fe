export default function (eleventy) {
  eleventy.ignores.add('README.md');
  eleventy.addPassthroughCopy('style.css');
}
