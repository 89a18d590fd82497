"use strict";
// The file does not change, so only the reader's clock can say how old it has become.
for (const time of document.querySelectorAll("time")) {
  const hours = Math.round((Date.now() - Date.parse(time.dateTime)) / 3.6e6);
  if (hours < 0) continue;
  const age = document.createElement("span");
  age.className = hours > 30 ? "age old" : "age";
  age.textContent = hours < 72 ? `${hours} h ago` : `${Math.round(hours / 24).toLocaleString("en")} days ago`;
  time.after(" ", age);
}
