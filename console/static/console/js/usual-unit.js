// Fills in an item's usual unit of measure, so that nobody orders 500 pallets of water when they meant bottles.
import { on } from "./dom.js";

const plain = (text) => text.trim().toLowerCase().replace(/s$/, "");

export function startUsualUnit() {
  on("input", "input[name=item][list]", (item) => {
    const { unit } = item.form.elements;
    // A unit that someone typed, or that was saved earlier, is theirs.
    if (!unit || (unit.value && unit.value !== unit.dataset.usual)) return;
    const known = [...item.list.options].find(({ value }) => plain(value) === plain(item.value));
    unit.value = unit.dataset.usual = known?.dataset.unit ?? "each";
  });
}
