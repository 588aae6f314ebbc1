// Derives a word list with OpenFst: Compose and ShortestPath for each word, over the hierarchy
// that `fsot export --precision double` has precompiled. It prints one winner for each word.
//
// Usage: openfst HIERARCHY.att WORDS

#include <fst/fstlib.h>

#include <fstream>
#include <iostream>
#include <sstream>
#include <string>

using Arc = fst::ArcTpl<fst::TropicalWeightTpl<double>>;
using Transducer = fst::VectorFst<Arc>;

// Output symbols lose their tier values, so that a path prints as a form.
static Transducer Load(const char* path, fst::SymbolTable* symbols) {
  Transducer hierarchy;
  std::ifstream file(path);
  for (std::string line, input, output; std::getline(file, line);) {
    std::istringstream cells(line);
    int source = 0;
    double second = 0, weight = 0;
    cells >> source >> second;
    const bool is_arc = static_cast<bool>(cells >> input >> output >> weight);
    const int target = is_arc ? static_cast<int>(second) : source;
    while (hierarchy.NumStates() <= std::max(source, target)) hierarchy.AddState();
    if (is_arc) {
      const auto segment = symbols->AddSymbol(output.substr(0, output.find('[')));
      hierarchy.AddArc(source, Arc(symbols->AddSymbol(input), segment, weight, target));
    } else {
      hierarchy.SetFinal(source, second);
    }
  }
  hierarchy.SetStart(0);
  fst::ArcSort(&hierarchy, fst::ILabelCompare<Arc>());
  return hierarchy;
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  std::ios::sync_with_stdio(false);
  fst::SymbolTable symbols;
  symbols.AddSymbol("@0@");
  const fst::ConstFst<Arc> hierarchy(Load(argv[1], &symbols));
  std::ifstream words(argv[2]);
  for (std::string line, segment; std::getline(words, line);) {
    Transducer word, surface, best;
    auto state = word.AddState();
    word.SetStart(state);
    for (std::istringstream segments(line); segments >> segment; ++state) {
      const auto label = symbols.Find(segment);
      word.AddArc(state, Arc(label, label, Arc::Weight::One(), word.AddState()));
    }
    word.SetFinal(state);
    // ShortestPath needs no trimmed input, so trimming would only cost time.
    fst::Compose(word, hierarchy, &surface, fst::ComposeOptions(false));
    fst::ShortestPath(surface, &best);
    std::cout << line << '\t';
    const char* separator = "";
    for (state = best.Start(); state != fst::kNoStateId && best.NumArcs(state) > 0;) {
      const Arc arc = fst::ArcIterator<Transducer>(best, state).Value();
      if (arc.olabel != 0) std::cout << std::exchange(separator, " ") << symbols.Find(arc.olabel);
      state = arc.nextstate;
    }
    std::cout << '\n';
  }
  return 0;
}
