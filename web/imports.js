// What the compiled library calls in JavaScript. Emscripten links this in.
/* global mergeInto, LibraryManager, Module */
mergeInto(LibraryManager.library, {
  shoebox_progress: function (done, total) {
    Module["progress"](done, total);
  },
});
