#include <new>

#include "cli/actions.hpp"
#include "cli/tools/tool.hpp"
#include "host/process.hpp"
#include "host/services.hpp"

namespace shoebox::cli {
namespace {

int failure_status() {
  return static_cast<int>(host::anything_changed() ? Exit::touched : Exit::refused);
}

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

/// The tool whose name the program was called by, or that the first word names. Leaves the words that are for it.
const Tool* take_tool(std::vector<std::string>& words) {
  const Tool* tool = words.empty() ? nullptr : tool_named(base_name(words[0]));
  if (!words.empty()) words.erase(words.begin());
  if (tool != nullptr || words.empty()) return tool;

  tool = tool_named(words[0]);
  if (tool != nullptr) words.erase(words.begin());
  return tool;
}

/// An edit holds several copies of its image, and a track image is decoded into far more than its size.
bool only_reads_a_d64(const std::vector<std::string>& words) {
  return words.size() > 2 && (words[1] == "ls" || words[1] == "get" || words[1] == "cat") &&
         lower_case(words[2]).ends_with(".d64");
}

int run(std::vector<std::string> words) {
  host::sys::prepare_memory(only_reads_a_d64(words));
  host::sys::survive_write_signals();
  host::allow_deferred_interrupts();
  host::show_progress();
  Console console;
  const Tool* const tool = take_tool(words);
  try {
    const auto status_of = [](Exit exit) { return exit == Exit::refused ? failure_status() : static_cast<int>(exit); };
    const int status = tool != nullptr ? tool->run(words, console) : status_of(dispatch(words, console));
    console.flush();
    return status;
  } catch (const host::Interrupt&) {
    host::sys::resume_interrupt();
  } catch (const ListError& error) {
    console.say_error(error.what(), true);
  } catch (const std::bad_alloc&) {
    console.say_error("there is not enough memory");
  } catch (const std::exception& error) {
    console.say_error(error.what());
  }
  return tool != nullptr ? tool->failure : failure_status();
}

}  // namespace
}  // namespace shoebox::cli

int main(int count, char** words) {
  using namespace shoebox;
  int status = 0;
  try {
    status = cli::run(host::sys::arguments(count, words));
  } catch (...) {
    status = cli::failure_status();  // not even the error could be written
  }
  host::sys::resume_interrupt();
  return status;
}
