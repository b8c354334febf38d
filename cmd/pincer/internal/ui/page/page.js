// The page works without this script, which only makes it livelier.
"use strict";

// Follow a run, and load its page afresh when it reaches another stage.
async function follow() {
  const shown = document.getElementById("progress"), contact = document.getElementById("contact");
  try {
    const answer = await fetch(shown.dataset.source);
    if (answer.status >= 500) throw new Error(answer.statusText);
    const fresh = new DOMParser().parseFromString(await answer.text(), "text/html").getElementById("progress");
    if (fresh?.dataset.stage !== shown.dataset.stage) return location.reload();
    shown.replaceWith(fresh);
    contact.textContent = "";
  } catch {
    contact.textContent = "Pincer is not answering. Your run is saved, and this page keeps trying.";
  }
  setTimeout(follow, 1000);
}
if (document.getElementById("progress")) setTimeout(follow, 300);

// Say that files are too large before they are sent, and that they are being read after.
for (const form of document.querySelectorAll("form[data-limit]")) {
  const status = form.querySelector("[role=status]");
  form.addEventListener("submit", event => {
    const size = [...new FormData(form).values()].reduce((sum, file) => sum + file.size, 0);
    const fits = size <= form.dataset.limit;
    status.textContent = fits ? "Reading…" : `These files are too large: ${Math.ceil(size / 1e6)} MB.`;
    if (!fits) event.preventDefault();
  });
  addEventListener("pageshow", () => status.textContent = "");
}

// A browser cannot send a folder, so one that is dropped gives way to the tables in it.
async function tablesIn(folder) {
  const reader = folder.createReader(), tables = new DataTransfer();
  for (let entries; (entries = await new Promise(done => reader.readEntries(done))).length;) {
    for (const entry of entries.filter(entry => entry.isFile && /^[^.~].*\.(csv|tsv|xlsx)$/i.test(entry.name))) {
      tables.items.add(await new Promise(done => entry.file(done)));
    }
  }
  return tables.files;
}
for (const field of document.getElementsByName("data")) {
  field.addEventListener("drop", async event => {
    const dropped = event.dataTransfer.items[0]?.webkitGetAsEntry();
    if (!dropped?.isDirectory) return;
    event.preventDefault();
    field.files = await tablesIn(dropped);
  });
}

// A file that is dropped beside its box should not replace the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, event => event.target.type === "file" || event.preventDefault());
}

for (const zone of document.getElementsByName("zone")) zone.value ||= Intl.DateTimeFormat().resolvedOptions().timeZone;
