# Source this in bash to complete adit's verbs and options. The script comes from the options themselves.
eval "$("$(dirname "${BASH_SOURCE[0]}")/../adit" completion)"
