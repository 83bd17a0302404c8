// What each command does. They know no format: all of that is in `ops`.
#pragma once

#include "cli/console.hpp"
#include "host/collection.hpp"
#include "host/output_folder.hpp"
#include "ops/guard.hpp"

namespace shoebox::cli {

// read_actions.cpp
Exit run_ls(const Arguments& arguments, Console& console);
Exit run_info(const Arguments& arguments, Console& console);
Exit run_cat(const Arguments& arguments, Console& console);
Exit run_get(const Arguments& arguments, Console& console);
Exit run_sector(const Arguments& arguments, Console& console);

/// Runs `each` on a collection's images. One that fails is named, and the rest go on.
Exit for_each_image(host::Target& target, Console& console,
                    const std::function<Exit(const std::string&, const Medium&)>& each);

/// The folder that --output names.
host::OutputFolder output_folder(const Arguments& arguments);
/// What --force allows, which is never to replace one of the files that are read.
host::Overwriting overwriting(const Arguments& arguments, const std::vector<std::string>& read);

// write_actions.cpp
/// Changes an image under its lock and the guard.
Exit edit_image(const std::string& path, const Arguments& arguments, Console& console, const Change& change);
Exit run_new(const Arguments& arguments, Console& console);
Exit run_put(const Arguments& arguments, Console& console);
Exit run_cp(const Arguments& arguments, Console& console);
Exit run_rm(const Arguments& arguments, Console& console);
Exit run_mv(const Arguments& arguments, Console& console);
Exit run_set(const Arguments& arguments, Console& console);
Exit run_mkdir(const Arguments& arguments, Console& console);
Exit run_convert(const Arguments& arguments, Console& console);

// rescue_actions.cpp
Exit run_check(const Arguments& arguments, Console& console);
Exit run_undelete(const Arguments& arguments, Console& console);
Exit run_diff(const Arguments& arguments, Console& console);
Exit run_map(const Arguments& arguments, Console& console);

/// What `ls --deleted` does.
Exit list_deleted(const Medium& medium, const Arguments& arguments, Console& console);

// merge_action.cpp
Exit run_merge(const Arguments& arguments, Console& console);

// catalog_actions.cpp
Exit run_scan(const Arguments& arguments, Console& console);
Exit run_find(const Arguments& arguments, Console& console);
Exit run_dupes(const Arguments& arguments, Console& console);

// tools/tool.cpp
Exit run_link_tools(const Arguments& arguments, Console& console);

// help.cpp, manual.cpp and completions.cpp
Exit run_help(const Arguments& arguments, Console& console);
Exit run_manual(const Arguments& arguments, Console& console);
Exit run_completions(const Arguments& arguments, Console& console);

/// A command's summary as a sentence, and then its details.
std::string sentences(const Command& command);
std::string command_help(const Command& command, Style style);
/// "-o, --output DIR".
std::string option_usage(const Option& option);

}  // namespace shoebox::cli
