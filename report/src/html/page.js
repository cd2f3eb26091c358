// Filter, search and unfolding. The page reads fully without any of it.
(() => {
  const form = document.getElementById("filter");
  const { verdict, words, unfold, shown } = form.elements;
  const claims = [...document.querySelectorAll(".claim")];
  const texts = claims.map((claim) => `${claim.dataset.written} ${claim.textContent}`.toLowerCase());

  function filter() {
    const wanted = words.value.toLowerCase().split(/\s+/).filter(Boolean);
    const filtering = verdict.value !== "" || wanted.length > 0;
    claims.forEach((claim, index) => {
      const fits = verdict.value === "" || claim.dataset.verdict === verdict.value;
      claim.hidden = !(fits && wanted.every((word) => texts[index].includes(word)));
    });
    for (const paper of document.querySelectorAll(".paper")) {
      paper.hidden = filtering && !paper.querySelector(".claim:not([hidden])");
      paper.querySelector(".context").hidden = filtering;
    }
    const count = claims.filter((claim) => !claim.hidden).length;
    shown.value = filtering ? `${count} of ${claims.length} claims` : "";
  }

  // A link must reach its target even if the filter has hidden it.
  function reveal(hash) {
    const target = document.getElementById(hash.slice(1));
    if (!target) return;
    if (target.closest("[hidden]")) {
      form.reset();
      filter();
    }
    if (target.matches("details")) target.open = true;
    target.scrollIntoView();
  }

  form.addEventListener("input", () => {
    filter();
    if (form.parentElement.getBoundingClientRect().top < 0) form.parentElement.scrollIntoView();
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  unfold.addEventListener("click", () => {
    const open = unfold.classList.toggle("opened");
    for (const claim of claims) claim.open = open;
    unfold.textContent = open ? "Close all" : "Open all";
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest('a[href^="#"]');
    if (link) reveal(link.hash);
  });
  addEventListener("hashchange", () => reveal(location.hash));

  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("details:not([open])")];
    for (const details of folded) details.open = true;
  });
  addEventListener("afterprint", () => {
    for (const details of folded) details.open = false;
  });

  form.hidden = false;
  reveal(location.hash);
})();
