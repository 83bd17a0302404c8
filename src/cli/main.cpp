#include <new>

#include "cli/actions.hpp"
#include "host/process.hpp"

namespace shoebox::cli {
namespace {

constexpr std::size_t usual_memory = std::size_t{48} << 10;  // the command table and a listing

Exit dispatch(const std::vector<std::string>& words, Console& console) {
  if (words.empty()) {
    run_help({}, console);
    fail("name a command");
  }
  if (words[0] == "--help" || words[0] == "-h") return run_help({}, console);
  if (words[0] == "--version") {
    console.print("shoebox " SHOEBOX_VERSION "\n");
    return Exit::done;
  }
  const Command& command = command_named(words[0]);
  const Arguments arguments = parse_arguments(command, {words.begin() + 1, words.end()});
  if (!arguments.has("help")) return command.run(arguments, console);
  console.print(command_help(command, console.style()));
  return Exit::done;
}

Exit run(const std::vector<std::string>& words) {
  host::sys::prepare_memory(usual_memory);
  host::sys::survive_write_signals();
  host::allow_deferred_interrupts();
  Console console;
  try {
    const Exit result = dispatch(words, console);
    console.flush();
    return result;
  } catch (const host::Interrupt&) {
    return Exit::refused;
  } catch (const ListError& error) {
    console.say_error(error.what(), true);
  } catch (const std::bad_alloc&) {
    console.say_error("there is not enough memory");
  } catch (const std::exception& error) {
    console.say_error(error.what());
  }
  return Exit::refused;
}

}  // namespace
}  // namespace shoebox::cli

int main(int count, char** words) {
  using namespace shoebox;
  cli::Exit result = cli::Exit::refused;
  try {
    result = cli::run({words + std::min(count, 1), words + count});
  } catch (...) {
    result = cli::Exit::refused;  // not even the error could be written
  }
  host::sys::resume_interrupt();
  return static_cast<int>(result == cli::Exit::refused && host::anything_changed() ? cli::Exit::touched : result);
}
