// Quarto's search ranks by likeness alone, and has no setting for more. Put first what has the very
// name that was typed, then the book and the manual, the reference, and last the package's insides.
{
  const search = Fuse.prototype.search;
  const bare = (name) => name.trim().replace(/\s+/g, " ").replace(/^qn\./, "");

  Fuse.prototype.search = function (query, options) {
    const wanted = bare(query);
    const rank = ({ item: { name = "", inside } }) => {
      if (bare(name) == wanted) return 0;
      if (bare(name).toLowerCase() == wanted.toLowerCase()) return 1;
      if (inside) return 4;
      return name.startsWith("qn.") ? 3 : 2;
    };
    const hits = search.call(this, query.trim(), { ...options, limit: -1 });
    return hits.sort((a, b) => rank(a) - rank(b)).slice(0, options.limit);
  };
}
